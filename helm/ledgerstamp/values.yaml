image:
  # No image is published: build docker/Dockerfile and push it to a registry of your own.
  repository: ledgerstamp
  # Empty: the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
imagePullSecrets: []

replicaCount: 2
# Warm copies of each store on other pods, so that a lost pod's work moves without a long restore.
standbyReplicas: 1

# Ledgerstamp's settings by their own names; see topology-docs/reference/settings.md. They go into a ConfigMap, so secret ones
# are refused here. Required, here or under secrets: kafka.bootstrap.servers, schema.registry.url, ksi.aggregator.url.
# Also give ksi.extender.url, and ksi.trust or ksi.publications.url, or the stores grow for ever.
# Put a regular expression in single quotes:  events.pattern: 'orders\..*'
settings:
  log.format: json
  log.libraries.level: warn

# Settings that come from a key of an existing Secret, as the secret ones must. Pods read them from files. For example:
#   ksi.aggregator.key: {name: ksi, key: key}
#   ksi.extender.key: {name: ksi, key: key}
#   http.token: {name: ledgerstamp-api, key: token}
secrets: {}

# Settings that name a file, each as a key of an existing Secret. For example:
#   http.tls.certificate: {name: ledgerstamp-tls, key: tls.crt}
#   kafka.ssl.truststore.location: {name: kafka-ca, key: ca.p12}
secretFiles: {}

http:
  port: 8080
  # The API needs secrets."http.token" unless this is true.
  allowAnonymous: false

service:
  type: ClusterIP
  annotations: {}

persistence:
  # Without a volume, every new pod restores its stores from Kafka.
  enabled: true
  # An upgrade alone resizes nothing; its notes give the commands that do.
  size: 50Gi
  # Empty: the cluster's default class.
  storageClass: ""

# The memory limit must hold the heap, state.memory, and about 512 MiB for the JVM and Kafka's buffers.
javaOptions: -Xmx1g
resources:
  requests:
    cpu: "1"
    memory: 2Gi
  limits:
    memory: 2Gi

terminationGracePeriodSeconds: 60

podDisruptionBudget:
  enabled: true
  maxUnavailable: 1

# Follows a node and writes its validated ledgers to the input topic. Needs the setting ingest.nodes.
ingest:
  enabled: false
  # More arguments, such as ["--from", "90000000", "--with-state"].
  args: []
  javaOptions: -Xmx512m
  resources:
    requests:
      cpu: 250m
      memory: 1Gi
    limits:
      memory: 1Gi

# Stops every instance and runs `ledgerstamp rebuild` as a Job, once for each upgrade. Switch it off to start them again.
rebuild:
  enabled: false
  # More arguments, such as ["--dry-run"].
  args: []

plugins:
  # An image that has cp, and jars in /plugins. Every pod copies them to its class path before it starts.
  image: ""

# Needs the Prometheus Operator.
serviceMonitor:
  enabled: false
  interval: 30s
  labels: {}
  # How Prometheus checks the pods' certificate, if http.tls.certificate is set.
  tlsConfig: {}

# The alert rules cover every release that Prometheus scrapes, so enable them in one. Needs the Prometheus Operator.
prometheusRule:
  enabled: false
  labels: {}

# A ConfigMap with the Grafana dashboard, under the label that Grafana's sidecar looks for.
dashboard:
  enabled: false
  labels:
    grafana_dashboard: "1"

networkPolicy:
  enabled: false
  # Who may call the API besides the release's own pods, as NetworkPolicy peers. Remember Prometheus.
  from: []
  # NetworkPolicy egress rules for Kafka, the registry, the gateways and the nodes. Empty: egress is not limited.
  egress: []

serviceAccountName: ""
podSecurityContext:
  runAsNonRoot: true
  runAsUser: 10001
  runAsGroup: 10001
  fsGroup: 10001
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile:
    type: RuntimeDefault
securityContext:
  readOnlyRootFilesystem: true
  allowPrivilegeEscalation: false
  capabilities:
    drop: [ALL]

extraEnv: []
extraVolumes: []
extraVolumeMounts: []
podAnnotations: {}
podLabels: {}
priorityClassName: ""
nodeSelector: {}
tolerations: []
# Empty: the application's pods prefer different nodes.
affinity: {}
topologySpreadConstraints: []
fullnameOverride: ""

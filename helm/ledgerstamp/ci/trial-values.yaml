# One pod with no volume and an open API, against a sandbox.
replicaCount: 1
http:
  allowAnonymous: true
persistence:
  enabled: false
podDisruptionBudget:
  enabled: false
settings:
  kafka.bootstrap.servers: sandbox:9092
  schema.registry.url: http://sandbox:8081
  ksi.aggregator.url: ksi+tcp://sandbox:3332
  ksi.aggregator.user: anon
secrets:
  ksi.aggregator.key: {name: sandbox, key: key}

{{/* What the application's pods and the ingest pod have in common. */}}

{{/* Takes the root and the pod's own labels. */}}
{{- define "ledgerstamp.podMetadata" -}}
labels:
  {{- .labels | nindent 2 }}
  {{- with .root.Values.podLabels }}
  {{- toYaml . | nindent 2 }}
  {{- end }}
annotations:
  checksum/settings: {{ include "ledgerstamp.properties" .root | sha256sum | quote }}
  {{- with .root.Values.podAnnotations }}
  {{- toYaml . | nindent 2 }}
  {{- end }}
{{- end -}}

{{- define "ledgerstamp.podSpec" -}}
automountServiceAccountToken: false
# A service's variables could start with LEDGERSTAMP_, and would then be read as settings.
enableServiceLinks: false
terminationGracePeriodSeconds: {{ int .Values.terminationGracePeriodSeconds }}
securityContext:
  {{- toYaml .Values.podSecurityContext | nindent 2 }}
{{- range $key := list "imagePullSecrets" "serviceAccountName" "priorityClassName" "nodeSelector" "tolerations" }}
{{- with get $.Values $key }}
{{ toYaml (dict $key .) }}
{{- end }}
{{- end }}
{{- end -}}

{{- define "ledgerstamp.container" -}}
image: {{ printf "%s:%s" .Values.image.repository (default .Chart.AppVersion .Values.image.tag) | quote }}
imagePullPolicy: {{ .Values.image.pullPolicy }}
terminationMessagePolicy: FallbackToLogsOnError
securityContext:
  {{- toYaml .Values.securityContext | nindent 2 }}
ports:
  - name: http
    containerPort: {{ int .Values.http.port }}
startupProbe:
  {{- include "ledgerstamp.probe" (dict "root" . "path" "/health/live") | nindent 2 }}
  periodSeconds: 5
  failureThreshold: 60
livenessProbe:
  {{- include "ledgerstamp.probe" (dict "root" . "path" "/health/live") | nindent 2 }}
  periodSeconds: 10
  failureThreshold: 6
{{- end -}}

{{- define "ledgerstamp.probe" -}}
httpGet:
  path: {{ .path }}
  port: http
  scheme: {{ include "ledgerstamp.scheme" .root | upper }}
timeoutSeconds: 5
{{- end -}}

{{- define "ledgerstamp.volumeMounts" -}}
- name: settings
  mountPath: /etc/ledgerstamp
  readOnly: true
# The root is read-only, and native libraries are unpacked here.
- name: tmp
  mountPath: /tmp
{{- with .Values.extraVolumeMounts }}
{{ toYaml . }}
{{- end }}
{{- end -}}

{{- define "ledgerstamp.volumes" -}}
- name: settings
  projected:
    defaultMode: 0440
    sources:
      - configMap:
          name: {{ include "ledgerstamp.fullname" . }}
      {{- range $setting, $secret := merge (dict) .Values.secrets .Values.secretFiles }}
      - secret:
          name: {{ $secret.name | quote }}
          items:
            - key: {{ $secret.key | quote }}
              path: secrets/{{ $setting }}
      {{- end }}
- name: tmp
  emptyDir: {}
{{- with .Values.extraVolumes }}
{{ toYaml . }}
{{- end }}
{{- end -}}

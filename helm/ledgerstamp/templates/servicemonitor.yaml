{{- if .Values.serviceMonitor.enabled }}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- include "ledgerstamp.metadata" (dict "root" . "suffix" "" "labels" .Values.serviceMonitor.labels) | nindent 2 }}
spec:
  jobLabel: app.kubernetes.io/name
  selector:
    matchLabels:
      {{- include "ledgerstamp.releaseLabels" . | nindent 6 }}
      app.kubernetes.io/component: pods
  endpoints:
    - port: http
      path: /metrics
      scheme: {{ include "ledgerstamp.scheme" . }}
      interval: {{ .Values.serviceMonitor.interval }}
      {{- with get .Values.secrets "http.token" }}
      authorization:
        credentials:
          {{- toYaml . | nindent 10 }}
      {{- end }}
      {{- with .Values.serviceMonitor.tlsConfig }}
      tlsConfig:
        {{- toYaml . | nindent 8 }}
      {{- end }}
{{- end }}

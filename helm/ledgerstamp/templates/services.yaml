apiVersion: v1
kind: Service
metadata:
  {{- include "ledgerstamp.metadata" (dict "root" . "suffix" "") | nindent 2 }}
  {{- with .Values.service.annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  type: {{ .Values.service.type }}
  selector:
    {{- include "ledgerstamp.appLabels" . | nindent 4 }}
  ports:
    - name: http
      port: {{ int .Values.http.port }}
      targetPort: http
---
# Gives each pod the name at which the others forward queries to it, and lists every pod for Prometheus.
apiVersion: v1
kind: Service
metadata:
  {{- $role := dict "app.kubernetes.io/component" "pods" }}
  {{- include "ledgerstamp.metadata" (dict "root" . "suffix" "-headless" "labels" $role) | nindent 2 }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    {{- include "ledgerstamp.releaseLabels" . | nindent 4 }}
  ports:
    - name: http
      port: {{ int .Values.http.port }}
      targetPort: http

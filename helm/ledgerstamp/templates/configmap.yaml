{{- include "ledgerstamp.check" . -}}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "ledgerstamp.metadata" (dict "root" . "suffix" "") | nindent 2 }}
data:
  ledgerstamp.properties: |
    {{- include "ledgerstamp.properties" . | nindent 4 }}

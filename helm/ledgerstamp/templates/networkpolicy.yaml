{{- if .Values.networkPolicy.enabled }}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "ledgerstamp.metadata" (dict "root" . "suffix" "") | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "ledgerstamp.releaseLabels" . | nindent 6 }}
  policyTypes: [Ingress{{ if .Values.networkPolicy.egress }}, Egress{{ end }}]
  ingress:
    - ports:
        - port: {{ int .Values.http.port }}
      from:
        - podSelector:
            matchLabels:
              {{- include "ledgerstamp.appLabels" . | nindent 14 }}
        {{- with .Values.networkPolicy.from }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
  {{- if .Values.networkPolicy.egress }}
  egress:
    - ports:
        - {port: 53, protocol: UDP}
        - {port: 53, protocol: TCP}
    - ports:
        - port: {{ int .Values.http.port }}
      to:
        - podSelector:
            matchLabels:
              {{- include "ledgerstamp.appLabels" . | nindent 14 }}
    {{- toYaml .Values.networkPolicy.egress | nindent 4 }}
  {{- end }}
{{- end }}

{{- $policy := .Values.networkPolicy }}
{{- if $policy.enabled }}
{{- range $role, $own := .Values.roles }}
{{- $context := dict "root" $ "component" $role }}
{{- $peers := concat $policy.metricsFrom (eq $role "publisher" | ternary $policy.apiFrom list) }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "lsv.metadata" $context | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "lsv.selector" $context | nindent 6 }}
  policyTypes: [Ingress{{ if $policy.egress }}, Egress{{ end }}]
  {{- /* A rule with no peers would admit everyone, so there is then no rule. */}}
  {{- with $peers }}
  ingress:
    - ports: [{ port: http, protocol: TCP }]
      from:
        {{- toYaml . | nindent 8 }}
  {{- end }}
  {{- with $policy.egress }}
  egress:
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
    {{- toYaml . | nindent 4 }}
  {{- end }}
{{- end }}
{{- end }}

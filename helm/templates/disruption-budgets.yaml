{{- if .Values.podDisruptionBudget.enabled }}
{{- range $role, $own := .Values.roles }}
{{- $context := dict "root" $ "component" $role }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "lsv.metadata" $context | nindent 2 }}
spec:
  maxUnavailable: {{ $.Values.podDisruptionBudget.maxUnavailable }}
  selector:
    matchLabels:
      {{- include "lsv.selector" $context | nindent 6 }}
{{- end }}
{{- end }}

apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "lsv.metadata" (dict "root" $ "component" "settings") | nindent 2 }}
data:
  settings.json: |
    {{- toPrettyJson .Values.settings | nindent 4 }}

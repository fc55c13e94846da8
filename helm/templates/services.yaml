{{- $publisher := dict "root" $ "component" "publisher" -}}
apiVersion: v1
kind: Service
metadata:
  {{- include "lsv.metadata" $publisher | nindent 2 }}
  {{- with .Values.service.annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  type: {{ .Values.service.type }}
  selector:
    {{- include "lsv.selector" $publisher | nindent 4 }}
  ports:
    - { name: http, port: {{ .Values.service.port }}, targetPort: http }
---
# Every role's metrics, also while a pod is not ready, which is when they matter most.
apiVersion: v1
kind: Service
metadata:
  {{- include "lsv.metadata" (dict "root" $ "component" "metrics") | nindent 2 }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    {{- include "lsv.selector" (dict "root" $ "component" "") | nindent 4 }}
  ports:
    - { name: metrics, port: 8080, targetPort: http }

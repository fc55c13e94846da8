{{- if .Values.serviceMonitor.enabled }}
{{- $metrics := dict "root" $ "component" "metrics" }}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- $extra := list .Values.serviceMonitor.labels }}
  {{- include "lsv.metadata" (dict "root" $ "component" "metrics" "extra" $extra) | nindent 2 }}
spec:
  selector:
    matchLabels:
      {{- include "lsv.selector" $metrics | nindent 6 }}
  endpoints:
    - port: metrics
      path: /metrics
      interval: {{ .Values.serviceMonitor.interval }}
      relabelings:
        - sourceLabels: [__meta_kubernetes_pod_label_app_kubernetes_io_component]
          targetLabel: role
{{- end }}

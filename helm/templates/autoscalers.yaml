{{- range $role, $own := .Values.roles }}
{{- if dig "autoscaling" "enabled" false $own }}
{{- if and $.Values.topicsJob.enabled (gt (int $own.autoscaling.maxReplicas) (int $.Values.topicsJob.partitions)) }}
{{- fail (printf "roles.%s.autoscaling.maxReplicas is above topicsJob.partitions, so some pods could never get work" $role) }}
{{- end }}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  {{- include "lsv.metadata" (dict "root" $ "component" $role) | nindent 2 }}
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: {{ include "lsv.name" $ }}-{{ $role }}
  minReplicas: {{ $own.autoscaling.minReplicas }}
  maxReplicas: {{ $own.autoscaling.maxReplicas }}
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: {{ $own.autoscaling.targetCpuPercent }} }
  behavior:
    # Each change moves pairs between pods, so shrink slowly.
    scaleDown: { stabilizationWindowSeconds: 600 }
{{- end }}
{{- end }}

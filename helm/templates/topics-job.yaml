{{- if .Values.topicsJob.enabled }}
{{- $context := dict "root" $ "component" "topics" "own" .Values.topicsJob "configMap" (printf "%s-topics" (include "lsv.name" $)) }}
# The job runs before the release's own ConfigMap is made or updated, so it has a copy.
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "lsv.metadata" $context | nindent 2 }}
  annotations:
    helm.sh/hook: pre-install,pre-upgrade
    helm.sh/hook-weight: "-1"
    helm.sh/hook-delete-policy: before-hook-creation
data:
  settings.json: |
    {{- toPrettyJson .Values.settings | nindent 4 }}
---
apiVersion: batch/v1
kind: Job
metadata:
  {{- include "lsv.metadata" $context | nindent 2 }}
  annotations:
    helm.sh/hook: pre-install,pre-upgrade
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
spec:
  backoffLimit: 1
  template:
    metadata:
      labels:
        {{- include "lsv.podLabels" $context | nindent 8 }}
    spec:
      {{- include "lsv.pod" $context | nindent 6 }}
      restartPolicy: Never
      containers:
        - name: topics
          {{- include "lsv.container" $context | nindent 10 }}
          args:
            - topics
            - --partitions
            - {{ .Values.topicsJob.partitions | quote }}
            {{- with .Values.topicsJob.replicationFactor }}
            - --replication-factor
            - {{ . | quote }}
            {{- end }}
            {{- if .Values.topicsJob.repair }}
            - --repair
            {{- end }}
            - --wait
            - 120s
{{- end }}

{{- range $role, $own := .Values.roles }}
{{- $context := dict "root" $ "component" $role "own" $own "configMap" (printf "%s-settings" (include "lsv.name" $)) }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "lsv.metadata" $context | nindent 2 }}
spec:
  {{- if not (dig "autoscaling" "enabled" false $own) }}
  replicas: {{ $own.replicas }}
  {{- end }}
  strategy:
    # A new pod restores its state from Kafka before an old one hands over.
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  selector:
    matchLabels:
      {{- include "lsv.selector" $context | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "lsv.podLabels" $context | nindent 8 }}
      annotations:
        # Settings are read at start-up, so a change must replace the pods.
        checksum/settings: {{ toJson $.Values.settings | sha256sum | quote }}
        {{- with $own.podAnnotations | default $.Values.podAnnotations }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
    spec:
      {{- include "lsv.pod" $context | nindent 6 }}
      terminationGracePeriodSeconds: 20
      containers:
        - name: {{ $role }}
          {{- include "lsv.container" $context | nindent 10 }}
          args: [run, --role, {{ $role }}, --urls, "http://+:8080", --log-format, json, --log-level, {{ $.Values.logLevel }}]
          ports:
            - { name: http, containerPort: 8080 }
          startupProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 2
            failureThreshold: 30
          livenessProbe:
            httpGet: { path: /health/live, port: http }
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /health/ready, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
{{- end }}

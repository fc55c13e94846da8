{{/* Short enough to leave room for a role's name within 63 characters. */}}
{{- define "lsv.name" -}}
{{- contains .Chart.Name .Release.Name | ternary .Release.Name (printf "%s-%s" .Release.Name .Chart.Name) | trunc 40 | trimSuffix "-" -}}
{{- end -}}

{{/* These templates take a dict: root, component, and for a pod own (the component's values). */}}
{{- define "lsv.selector" -}}
app.kubernetes.io/name: {{ .root.Chart.Name }}
app.kubernetes.io/instance: {{ .root.Release.Name | quote }}
{{- with .component }}
app.kubernetes.io/component: {{ . }}
{{- end }}
{{- end -}}

{{- define "lsv.labels" -}}
{{ include "lsv.selector" . }}
app.kubernetes.io/version: {{ .root.Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .root.Release.Service }}
helm.sh/chart: {{ printf "%s-%s" .root.Chart.Name .root.Chart.Version | replace "+" "_" }}
{{- end -}}

{{- define "lsv.metadata" -}}
name: {{ include "lsv.name" .root }}{{ with .component }}-{{ . }}{{ end }}
namespace: {{ .root.Release.Namespace | quote }}
labels:
  {{- include "lsv.labels" . | nindent 2 }}
{{- end -}}

{{/* Everything in a pod's spec but its container. Also takes configMap. */}}
{{- define "lsv.pod" -}}
{{- $values := .root.Values -}}
automountServiceAccountToken: false
enableServiceLinks: false
securityContext:
  {{- toYaml $values.podSecurityContext | nindent 2 }}
{{- range $field := list "imagePullSecrets" "serviceAccountName" "nodeSelector" "tolerations" "affinity" "topologySpreadConstraints" "priorityClassName" }}
{{- with get $.own $field | default (get $values $field) }}
{{ dict $field . | toYaml }}
{{- end }}
{{- end }}
volumes:
  - name: settings
    configMap:
      name: {{ .configMap }}
  - name: tmp
    emptyDir:
      sizeLimit: 64Mi
  {{- with $values.kafka.filesSecret }}
  - name: kafka
    secret:
      secretName: {{ . | quote }}
      defaultMode: 288 # 0440
  {{- end }}
{{- end -}}

{{/* Everything in a container but its arguments, ports and probes. */}}
{{- define "lsv.container" -}}
{{- $values := .root.Values -}}
image: {{ printf "%s:%s" $values.image.repository ($values.image.tag | default .root.Chart.AppVersion) | quote }}
imagePullPolicy: {{ $values.image.pullPolicy }}
securityContext:
  {{- toYaml $values.securityContext | nindent 2 }}
resources:
  {{- toYaml .own.resources | nindent 2 }}
volumeMounts:
  - { name: settings, mountPath: /etc/lsv/settings, readOnly: true }
  - { name: tmp, mountPath: /tmp }
  {{- if $values.kafka.filesSecret }}
  - { name: kafka, mountPath: /etc/lsv/kafka, readOnly: true }
  {{- end }}
{{- with $values.kafka.environmentSecret }}
envFrom:
  - secretRef:
      name: {{ . | quote }}
{{- end }}
env:
  - name: LSV_BOOTSTRAP
    value: {{ required "kafka.bootstrap is required" $values.kafka.bootstrap | quote }}
  - name: LSV_CONFIG
    value: /etc/lsv/settings/settings.json
  {{- if eq .component "publisher" }}
  {{- range $variable, $source := dict "LSV_API_KEY" $values.apiKey "LSV_RABBITMQ_URL" $values.rabbitMqUrl }}
  {{- if $source.secret }}
  - name: {{ $variable }}
    valueFrom:
      secretKeyRef:
        name: {{ $source.secret | quote }}
        key: {{ $source.key | quote }}
  {{- end }}
  {{- end }}
  {{- end }}
  {{- with $values.extraEnv }}
  {{- toYaml . | nindent 2 }}
  {{- end }}
{{- end -}}

{{/* Short enough to leave room for a role's name within 63 characters. */}}
{{- define "lsv.name" -}}
{{- $chart := .Values.nameOverride | default .Chart.Name -}}
{{- $name := contains $chart .Release.Name | ternary .Release.Name (printf "%s-%s" .Release.Name $chart) -}}
{{- .Values.fullnameOverride | default $name | trunc 40 | trimSuffix "-" -}}
{{- end -}}

{{/* A value as text. YAML's numbers arrive as floats, and a long one would print as 2.0260101e+07. */}}
{{- define "lsv.text" -}}
{{- kindIs "string" . | ternary . (toJson .) -}}
{{- end -}}

{{- define "lsv.image" -}}
{{- $image := .Values.image -}}
{{- $image.repository -}}
{{- if or $image.tag (not $image.digest) }}:{{ include "lsv.text" ($image.tag | default .Chart.AppVersion) }}{{ end -}}
{{- with $image.digest }}@{{ . }}{{ end -}}
{{- end -}}

{{/* These templates take a dict: root, component, and for a pod own (the component's values). */}}
{{- define "lsv.selector" -}}
app.kubernetes.io/name: {{ .root.Values.nameOverride | default .root.Chart.Name }}
app.kubernetes.io/instance: {{ .root.Release.Name | quote }}
{{- with .component }}
app.kubernetes.io/component: {{ . }}
{{- end }}
{{- end -}}

{{/* Also takes extra, a list of more labels in rising precedence. The selector's cannot be replaced. */}}
{{- define "lsv.labels" -}}
{{- $chart := .root.Chart -}}
{{- $labels := dict "app.kubernetes.io/version" $chart.AppVersion "app.kubernetes.io/managed-by" .root.Release.Service -}}
{{- $_ := set $labels "helm.sh/chart" (printf "%s-%s" $chart.Name $chart.Version | replace "+" "_") -}}
{{- range $more := prepend (.extra | default list) .root.Values.commonLabels -}}
{{- range $name, $value := $more }}{{ $_ := set $labels $name (include "lsv.text" $value) }}{{ end -}}
{{- end -}}
{{ include "lsv.selector" . }}
{{ omit $labels "app.kubernetes.io/name" "app.kubernetes.io/instance" "app.kubernetes.io/component" | toYaml }}
{{- end -}}

{{- define "lsv.podLabels" -}}
{{- $extra := list .root.Values.podLabels (get .own "podLabels" | default dict) -}}
{{ include "lsv.labels" (dict "root" .root "component" .component "extra" $extra) }}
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
image: {{ include "lsv.image" .root | quote }}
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
  {{- $secrets := dict "LSV_API_KEY" $values.apiKey "LSV_CONTROL_KEY" $values.controlKey "LSV_RABBITMQ_URL" $values.rabbitMqUrl }}
  {{- range $variable, $source := $secrets }}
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

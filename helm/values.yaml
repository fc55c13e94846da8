# For a parent chart's condition. The chart itself does not read it.
enabled: true
# Replace the names of the chart and of the release's resources.
nameOverride: ""
fullnameOverride: ""
# On every resource and pod. Selectors do not use them, so they can be changed in an upgrade.
commonLabels: {}

image:
  # Build the image from the Dockerfile and push it where your cluster can pull it.
  repository: lsvstream
  # Empty means the chart's appVersion.
  tag: ""
  # Such as sha256:0123..., which pins the image whatever its tag.
  digest: ""
  pullPolicy: IfNotPresent
imagePullSecrets: []

kafka:
  bootstrap: kafka:9092
  # A Secret whose keys become variables, such as LSV_KAFKA_CLIENT_SASL_PASSWORD.
  environmentSecret: ""
  # A Secret mounted at /etc/lsv/kafka, for the certificates and keys that settings.kafka.client names.
  filesSecret: ""

# The settings file, as docs/settings.md describes it. It goes in a ConfigMap, so put no secret here.
settings:
  kafka:
    # The topics job makes them, with the counts below.
    createTopics: false

# Without a key, the API and the page refuse everyone unless settings.http.allowAnonymous is true.
apiKey:
  secret: ""
  key: api-key

# The key for controls, over the API and the page. Without one they can only be sent through Kafka.
controlKey:
  secret: ""
  key: control-key

# An amqp:// or amqps:// address. Without one, MassTransit stays in memory.
rabbitMqUrl:
  secret: ""
  key: url

logLevel: information

# Runs lsv topics before each install and upgrade.
topicsJob:
  enabled: true
  # For markets and models: the most calibrators, or publishers, that can share the work.
  partitions: 32
  # Null means three where there are three brokers, and else the broker's default.
  replicationFactor: null
  # Also mends the topics that exist, and fails if something cannot be mended.
  repair: false
  resources:
    requests: { cpu: 100m, memory: 128Mi }
    limits: { memory: 256Mi }

# A role may also set nodeSelector, tolerations, affinity, topologySpreadConstraints, priorityClassName,
# podAnnotations and podLabels.
# There are no CPU limits, because throttling in mid-calibration adds to the latency.
roles:
  # One is active and the others stand by, so this role does not autoscale.
  ingest:
    replicas: 2
    resources:
      requests: { cpu: 500m, memory: 256Mi }
      limits: { memory: 512Mi }
  calibrator:
    replicas: 2
    resources:
      requests: { cpu: "2", memory: 1Gi }
      limits: { memory: 2Gi }
    autoscaling: { enabled: false, minReplicas: 2, maxReplicas: 16, targetCpuPercent: 70 }
  publisher:
    replicas: 2
    resources:
      requests: { cpu: "2", memory: 1Gi }
      limits: { memory: 2Gi }
    autoscaling: { enabled: false, minReplicas: 2, maxReplicas: 16, targetCpuPercent: 70 }

# For every pod, unless its role says otherwise.
nodeSelector: {}
tolerations: []
affinity: {}
topologySpreadConstraints: []
priorityClassName: ""
podAnnotations: {}
podLabels: {}
serviceAccountName: ""
extraEnv: []

podSecurityContext:
  runAsNonRoot: true
  runAsUser: 10001
  runAsGroup: 10001
  fsGroup: 10001
  seccompProfile: { type: RuntimeDefault }

securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: { drop: [ALL] }

# The publishers' Service, which carries the API and the page.
service:
  type: ClusterIP
  port: 80
  annotations: {}

# Closes the pods to all but the peers listed, which are NetworkPolicy peers. An empty list admits nobody.
networkPolicy:
  enabled: false
  # Who may reach the publishers' API and page.
  apiFrom: []
  # Who may reach every role, as Prometheus must. Metrics share the API's port.
  metricsFrom: []
  # NetworkPolicy egress rules, for Kafka, RabbitMQ and a collector of traces. DNS is added. Empty leaves egress open.
  egress: []

podDisruptionBudget:
  enabled: false
  maxUnavailable: 1

# Needs the Prometheus Operator.
serviceMonitor:
  enabled: false
  interval: 15s
  labels: {}

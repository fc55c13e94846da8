# Every option switched on, for the tests and for helm lint.
enabled: true
fullnameOverride: fx-vol
commonLabels: { example.com/cost-centre: 20260101, app.kubernetes.io/name: ignored }
podLabels: { example.com/tier: pricing }
image:
  repository: example.com/quant/lsvstream
  tag: 20260101
  digest: sha256:0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef
imagePullSecrets: [{ name: pull }]
kafka:
  bootstrap: kafka-0.kafka:9093,kafka-1.kafka:9093
  environmentSecret: lsv-kafka
  filesSecret: lsv-kafka-ca
settings:
  kafka:
    topicPrefix: fx.lsv
    client:
      security.protocol: sasl_ssl
      sasl.mechanism: SCRAM-SHA-512
      ssl.ca.location: /etc/lsv/kafka/ca.crt
      socket.timeout.ms: 20000
      socket.keepalive.enable: true
    topics:
      quotes.fx: { partitions: 16, config: { retention.ms: 86400000 } }
  pairs:
    EURUSD: { maxExpiry: 5Y, mixing: 0.65 }
  pricing: { paths: 1048576 }
apiKey: { secret: lsv-api }
controlKey: { secret: lsv-controls }
rabbitMqUrl: { secret: lsv-rabbitmq }
logLevel: warning
topicsJob: { partitions: 128, replicationFactor: 2, repair: true }
roles:
  calibrator:
    autoscaling: { enabled: true, maxReplicas: 64 }
    nodeSelector: { cpu: avx512 }
    priorityClassName: latency
    podAnnotations: { example.com/team: quant }
    podLabels: { example.com/tier: calibration }
  publisher:
    autoscaling: { enabled: true }
nodeSelector: { pool: general }
tolerations: [{ key: dedicated, operator: Equal, value: quant, effect: NoSchedule }]
topologySpreadConstraints:
  - { maxSkew: 1, topologyKey: topology.kubernetes.io/zone, whenUnsatisfiable: ScheduleAnyway }
serviceAccountName: lsv
extraEnv: [{ name: LSV__calibration__toleranceBp, value: "3" }]
service: { type: LoadBalancer, port: 8443, annotations: { example.com/internal: "true" } }
networkPolicy:
  enabled: true
  apiFrom: [{ podSelector: { matchLabels: { app: gateway } } }]
  metricsFrom: [{ namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: monitoring } } }]
  egress: [{ ports: [{ port: 9093 }, { port: 5671 }] }]
podDisruptionBudget: { enabled: true, maxUnavailable: 25% }
serviceMonitor: { enabled: true, labels: { release: prometheus } }

# Every option switched on, for the tests and for helm lint.
image: { repository: example.com/quant/lsvstream, tag: 1.0.0-rc1 }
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
  pairs:
    EURUSD: { maxExpiry: 5Y, mixing: 0.65 }
  pricing: { paths: 1048576 }
apiKey: { secret: lsv-api }
rabbitMqUrl: { secret: lsv-rabbitmq }
logLevel: warning
topicsJob: { partitions: 128, replicationFactor: 2 }
roles:
  calibrator:
    autoscaling: { enabled: true, maxReplicas: 64 }
    nodeSelector: { cpu: avx512 }
    priorityClassName: latency
    podAnnotations: { example.com/team: quant }
  publisher:
    autoscaling: { enabled: true }
nodeSelector: { pool: general }
tolerations: [{ key: dedicated, operator: Equal, value: quant, effect: NoSchedule }]
topologySpreadConstraints:
  - { maxSkew: 1, topologyKey: topology.kubernetes.io/zone, whenUnsatisfiable: ScheduleAnyway }
serviceAccountName: lsv
extraEnv: [{ name: LSV__calibration__toleranceBp, value: "3" }]
service: { type: LoadBalancer, port: 8443, annotations: { example.com/internal: "true" } }
podDisruptionBudget: { enabled: true, maxUnavailable: 25% }
serviceMonitor: { enabled: true, labels: { release: prometheus } }

# The whole service on one machine, for trying it out: docker compose up --build
# Every published port is on loopback. The page is on 5080, Grafana on 3000, Prometheus on 9090 and Kafka on 9092.

x-lsv: &lsv
  image: lsvstream:local
  pull_policy: never
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment: &environment
    LSV_BOOTSTRAP: kafka:19092

x-role: &role
  <<: *lsv
  restart: unless-stopped
  stop_grace_period: 15s
  depends_on:
    topics:
      condition: service_completed_successfully
  healthcheck:
    test: [CMD, curl, --fail, --silent, "http://localhost:8080/health/ready"]
    interval: 5s
    retries: 24

services:
  kafka:
    image: apache/kafka:4.4.0
    restart: unless-stopped
    ports: ["127.0.0.1:9092:9092"]
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      KAFKA_LISTENERS: HOST://:9092,INTERNAL://:19092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,INTERNAL://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
      # A topic made on first use would not be compacted.
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    volumes: ["kafka:/var/lib/kafka/data"]

  topics:
    <<: *lsv
    build: .
    pull_policy: build
    command: [topics, --partitions, "8", --replication-factor, "1", --wait, 120s]
    depends_on: [kafka]

  ingest:
    <<: *role
    command: [run, --role, ingest, --urls, "http://+:8080"]

  calibrator:
    <<: *role
    command: [run, --role, calibrator, --urls, "http://+:8080"]

  publisher:
    <<: *role
    command: [run, --role, publisher, --urls, "http://+:8080"]
    ports: ["127.0.0.1:5080:8080"]
    environment:
      <<: *environment
      # These are passed on from your shell when they are set there.
      LSV_API_KEY:
      LSV_CONTROL_KEY:
      LSV_RABBITMQ_URL:
      # With no key, the loopback port above is what keeps others out.
      LSV__http__allowAnonymous: "true"

  feed:
    <<: *lsv
    restart: unless-stopped
    command: [simulate]
    depends_on:
      topics:
        condition: service_completed_successfully

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./deploy/prometheus:/etc/prometheus:ro"]

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    ports: ["127.0.0.1:3000:3000"]
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/lsvstream.json
    volumes:
      - ./deploy/grafana/provisioning:/etc/grafana/provisioning:ro
      - ./deploy/grafana/dashboards:/etc/grafana/dashboards:ro
    depends_on: [prometheus]

  # LSV_RABBITMQ_URL=amqp://lsv:lsv@rabbitmq:5672 docker compose --profile rabbitmq up --build
  rabbitmq:
    image: rabbitmq:4.1-management
    profiles: [rabbitmq]
    restart: unless-stopped
    ports: ["127.0.0.1:5672:5672", "127.0.0.1:15672:15672"]
    environment:
      RABBITMQ_DEFAULT_USER: lsv
      RABBITMQ_DEFAULT_PASS: lsv

volumes:
  kafka:

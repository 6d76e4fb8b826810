# A trial stack, with no security and one copy of the data. See docs/deployment.md.

x-checked: &checked
  interval: 5s
  timeout: 15s
  retries: 6
  start_period: 2m

x-kspectra: &kspectra
  build: .
  read_only: true
  # Native libraries are unpacked here, and Docker's default is noexec.
  tmpfs: ["/tmp:exec,mode=1777"]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  mem_limit: 1g
  restart: on-failure
  environment:
    KAFKA_BOOTSTRAP_SERVERS: kafka:19092
    SCHEMA_REGISTRY_URL: http://schema-registry:8081
  volumes: ["./deploy/compose:/compose:ro"]

services:
  kafka:
    image: &kafka-image apache/kafka:4.3.0
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:29093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      KAFKA_LISTENERS: CONTROLLER://:29093,INTERNAL://:19092,HOST://:9092
      KAFKA_ADVERTISED_LISTENERS: INTERNAL://kafka:19092,HOST://localhost:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: CONTROLLER:PLAINTEXT,INTERNAL:PLAINTEXT,HOST:PLAINTEXT
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      # The senders never stop, so keep only about 256 MiB of each partition.
      KAFKA_LOG_RETENTION_BYTES: 268435456
      KAFKA_LOG_SEGMENT_BYTES: 67108864
    healthcheck:
      <<: *checked
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "localhost:9092", --list]
      interval: 15s

  schema-registry:
    image: confluentinc/cp-schema-registry:8.3.0
    depends_on:
      kafka: {condition: service_healthy}
    ports: ["127.0.0.1:8081:8081"]
    volumes: ["./deploy/compose:/compose:ro"]
    environment:
      SCHEMA_REGISTRY_HOST_NAME: schema-registry
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: kafka:19092
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
    healthcheck:
      <<: *checked
      test: [CMD, bash, /compose/probe, "8081", /subjects]

  # Its first record creates the input's topic, for which the processor waits.
  meter:
    image: *kafka-image
    depends_on:
      kafka: {condition: service_healthy}
    entrypoint: [bash, /compose/meter]
    init: true
    restart: on-failure
    volumes: ["./deploy/compose:/compose:ro"]
    environment:
      KAFKA_BOOTSTRAP_SERVERS: kafka:19092
    healthcheck:
      <<: *checked
      test: [CMD, bash, /compose/meter, --check]

  processor:
    <<: *kspectra
    depends_on:
      meter: {condition: service_healthy}
      schema-registry: {condition: service_healthy}
    command: [run, --config, /compose/kspectra.yaml]
    stop_grace_period: 40s
    ports: ["127.0.0.1:8080:8080"]
    volumes:
      - ./deploy/compose:/compose:ro
      - state:/var/lib/kspectra
    healthcheck:
      <<: *checked
      test: [CMD, bash, /compose/probe, "8080", /health/ready]

  dashboard:
    <<: *kspectra
    depends_on:
      processor: {condition: service_healthy}
    command: [dashboard, --config, /compose/kspectra.yaml]
    ports: ["127.0.0.1:8090:8090"]
    healthcheck:
      <<: *checked
      test: [CMD, bash, /compose/probe, "8090", /health/ready]

  publisher:
    <<: *kspectra
    depends_on:
      processor: {condition: service_healthy}
    entrypoint: [bash, /compose/publish]
    init: true
    healthcheck:
      <<: *checked
      test: [CMD, bash, /compose/publish, --check]

volumes:
  kafka:
  state:

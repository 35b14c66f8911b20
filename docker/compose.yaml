# A trial on one machine:  docker compose -f docker/compose.yaml up --build
# The gateway is the sandbox's, so the stamps prove nothing to outsiders. Nothing here asks for a password, so ports
# are published on loopback only.
name: ledgerstamp

services:
  kafka:
    image: apache/kafka:4.4.0
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_INTER_BROKER_LISTENER_NAME: COMPOSE
      KAFKA_LISTENERS: COMPOSE://:19092,HOST://:9092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: COMPOSE://kafka:19092,HOST://localhost:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: COMPOSE:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    ports:
      - 127.0.0.1:9092:9092
    volumes:
      - kafka:/var/lib/kafka/data
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, "kafka:19092"]
      interval: 10s
      timeout: 10s
      retries: 12

  registry:
    image: confluentinc/cp-schema-registry:8.0.0
    depends_on:
      kafka:
        condition: service_healthy
    environment:
      SCHEMA_REGISTRY_HOST_NAME: registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: kafka:19092
    ports:
      - 127.0.0.1:8081:8081
    healthcheck:
      test: [CMD, bash, -c, ": </dev/tcp/localhost/8081"]
      interval: 5s
      retries: 24

  gateway:
    image: ledgerstamp:sandbox
    build:
      context: ..
      dockerfile: docker/Dockerfile
      target: sandbox
    command:
      - sandbox
      - --data=/var/lib/ledgerstamp-sandbox
      - --only=gateway
      - --bind=0.0.0.0
      - --advertise=gateway
    environment:
      JAVA_OPTS: -Xmx256m
    volumes:
      - gateway:/var/lib/ledgerstamp-sandbox
    healthcheck:
      test: [CMD, test, -f, /var/lib/ledgerstamp-sandbox/ledgerstamp.properties]
      interval: 2s
      retries: 30

  ledgerstamp:
    image: ledgerstamp:latest
    build:
      context: ..
      dockerfile: docker/Dockerfile
      target: production
    depends_on:
      kafka:
        condition: service_healthy
      registry:
        condition: service_healthy
      gateway:
        condition: service_healthy
    # The gateway wrote this file, with its address and its trust certificate.
    command: [run, --config, /var/lib/ledgerstamp-sandbox/ledgerstamp.properties]
    environment:
      LEDGERSTAMP_KAFKA_BOOTSTRAP_SERVERS: kafka:19092
      LEDGERSTAMP_SCHEMA_REGISTRY_URL: http://registry:8081
      LEDGERSTAMP_STATE_DIR: /var/lib/ledgerstamp/state
      LEDGERSTAMP_HTTP_HOST: 0.0.0.0
      LEDGERSTAMP_HTTP_ALLOW_ANONYMOUS: "true"
    ports:
      - 127.0.0.1:8080:8080
    read_only: true
    tmpfs:
      # Native libraries are unpacked here and loaded.
      - /tmp:exec,mode=1777
    volumes:
      - state:/var/lib/ledgerstamp
      - gateway:/var/lib/ledgerstamp-sandbox:ro
    stop_grace_period: 60s
    restart: on-failure

volumes:
  kafka:
  gateway:
  state:

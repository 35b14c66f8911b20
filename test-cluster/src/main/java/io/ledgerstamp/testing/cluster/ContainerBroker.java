package io.ledgerstamp.testing.cluster;

import java.util.function.Supplier;
import org.testcontainers.kafka.KafkaContainer;

/** Starts Apache Kafka in a container and gives its bootstrap address. Testcontainers removes it after the JVM. */
final class ContainerBroker implements Supplier<String> {
    @Override
    public String get() {
        KafkaContainer kafka = new KafkaContainer(System.getProperty("ledgerstamp.kafka.image"))
                .withEnv("KAFKA_GROUP_MIN_SESSION_TIMEOUT_MS", "1000")
                .withEnv("KAFKA_TRANSACTION_ABORT_TIMED_OUT_TRANSACTION_CLEANUP_INTERVAL_MS", "1000");
        kafka.start();
        return kafka.getBootstrapServers().replace("PLAINTEXT://", "");
    }
}

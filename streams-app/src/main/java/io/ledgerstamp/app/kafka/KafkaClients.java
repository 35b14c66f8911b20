package io.ledgerstamp.app.kafka;

import io.ledgerstamp.app.config.KafkaProperties;
import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicSettings;
import io.ledgerstamp.app.config.UnreachableException;
import java.security.UnrecoverableKeyException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * Properties for every Kafka client of every command, so that SASL and TLS settings reach them all. Each method gives
 * a new map, which the caller may change. Keys and values are bytes.
 */
public final class KafkaClients {
    private static final String BOOTSTRAP = CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG;

    private KafkaClients() {}

    public static Map<String, Object> admin(Settings settings) {
        Map<String, Object> properties = new HashMap<>();
        properties.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, 15_000);
        properties.putAll(passedTo(settings, "admin.", AdminClientConfig.configNames()));
        properties.putIfAbsent(
                AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG,
                properties.get(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG));
        return properties;
    }

    /** A consumer of committed records that joins no group and creates no topic. */
    public static Map<String, Object> consumer(Settings settings) {
        Map<String, Object> properties = new HashMap<>();
        properties.put(ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, 15_000);
        properties.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, BoundedConsumer.MAX_POLL_RECORDS);
        properties.putAll(passedTo(settings, "consumer.", ConsumerConfig.configNames()));
        properties.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
        properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        properties.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        properties.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        properties.put(ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class);
        properties.put(ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class);
        return properties;
    }

    /** A {@link #consumer} that fetches little, for a short look at a topic. */
    static Map<String, Object> peekingConsumer(Settings settings) {
        Map<String, Object> properties = consumer(settings);
        // Several may be open at once, and clients that share an id collide in JMX.
        properties.remove(ConsumerConfig.CLIENT_ID_CONFIG);
        properties.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 16);
        // A broker sends the first batch whole, whatever the limit.
        properties.put(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 64 << 10);
        properties.put(ConsumerConfig.FETCH_MIN_BYTES_CONFIG, 1);
        properties.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 10);
        properties.put(ConsumerConfig.ENABLE_METRICS_PUSH_CONFIG, false);
        return properties;
    }

    /** An idempotent producer that can write the largest record that our topics take. */
    public static Map<String, Object> producer(Settings settings) {
        Map<String, Object> properties = producerDefaults(settings);
        properties.putAll(passedTo(settings, "producer.", ProducerConfig.configNames()));
        properties.put(ProducerConfig.KEY_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class);
        properties.put(ProducerConfig.VALUE_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class);
        return properties;
    }

    /** The user's {@code kafka.*} settings, with these and our producer defaults wherever they say nothing. */
    public static Map<String, Object> streams(Settings settings, Map<String, Object> tuning) {
        Map<String, Object> properties = producerDefaults(settings);
        properties.putAll(tuning);
        properties.putAll(passedThrough(settings));
        return properties;
    }

    static <T> T explained(Settings settings, Supplier<T> call) {
        try {
            return call.get();
        } catch (KafkaException e) {
            throw explain(settings, e);
        }
    }

    /** What a failed Kafka call means to the user: a {@link SettingException} or an {@link UnreachableException}. */
    public static RuntimeException explain(Settings settings, Throwable failure) {
        String servers = "Kafka at " + settings.kafka().get(BOOTSTRAP);
        Throwable root = failure;
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof AuthenticationException) {
                return new SettingException(
                        "kafka.sasl.* or kafka.ssl.*: " + servers + " refused the connection: " + cause.getMessage());
            }
            if (cause instanceof AuthorizationException) {
                return new SettingException(servers + " denied access; check the ACLs: " + cause.getMessage(), cause);
            }
            if (cause instanceof InvalidReplicationFactorException) {
                return new SettingException(TopicSettings.REPLICATION, String.valueOf(cause.getMessage()));
            }
            if (cause instanceof UnrecoverableKeyException) {
                return new SettingException("kafka.ssl.*.password: it does not open the key store or the trust store");
            }
            if (cause instanceof RetriableException
                    || String.valueOf(cause.getMessage()).startsWith("No resolvable bootstrap urls")) {
                return new UnreachableException(
                        servers + " did not answer; check kafka.bootstrap.servers and kafka.security.protocol", cause);
            }
            root = cause;
        }
        if (failure instanceof KafkaException
                && String.valueOf(failure.getMessage()).startsWith("Failed to c")) {
            // Kafka's parser quotes the JAAS text where it stumbles, and that text holds the password.
            boolean jaas = String.valueOf(root.getStackTrace()[0]).contains("Jaas");
            return new SettingException(
                    jaas ? "kafka.sasl.jaas.config: missing or malformed" : "kafka.*: " + root.getMessage());
        }
        return new UnreachableException(servers + " failed: " + root.getMessage(), failure);
    }

    private static Map<String, Object> producerDefaults(Settings settings) {
        Map<String, Object> properties = new HashMap<>();
        int maxRecordBytes = TopicSettings.maxRequestBytes(settings);
        properties.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, maxRecordBytes);
        properties.put(ProducerConfig.BUFFER_MEMORY_CONFIG, Math.max(32L << 20, 2L * maxRecordBytes));
        properties.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
        properties.put(ProducerConfig.BATCH_SIZE_CONFIG, 256 << 10);
        return properties;
    }

    private static Map<String, Object> passedTo(Settings settings, String prefix, Set<String> ownNames) {
        Map<String, Object> properties = new HashMap<>();
        Map<String, String> all = passedThrough(settings);
        all.forEach((name, value) -> {
            if (ownNames.contains(name) || !KafkaProperties.isKnown(name)) {
                properties.put(name, value);
            }
        });
        all.forEach((name, value) -> {
            if (name.startsWith(prefix)) {
                properties.put(name.substring(prefix.length()), value);
            }
        });
        return properties;
    }

    private static Map<String, String> passedThrough(Settings settings) {
        Map<String, String> properties = settings.kafka();
        if (!properties.containsKey(BOOTSTRAP)) {
            throw new SettingException("kafka." + BOOTSTRAP + ": must be set");
        }
        return properties;
    }
}

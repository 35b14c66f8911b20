package io.ledgerstamp.app.kafka.streams;

import static org.apache.kafka.streams.StreamsConfig.consumerPrefix;
import static org.apache.kafka.streams.StreamsConfig.topicPrefix;

import io.ledgerstamp.app.config.IndexSettings;
import io.ledgerstamp.app.config.InternalNames;
import io.ledgerstamp.app.config.LedgerSettings;
import io.ledgerstamp.app.config.PipelineSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicSettings;
import io.ledgerstamp.app.kafka.BoundedConsumer;
import io.ledgerstamp.app.kafka.KafkaClients;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.metrics.JmxReporter;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.TimestampExtractor;

/** The configuration of a pipeline's Kafka Streams client: our tuning, then the user's, then what must not change. */
public final class StreamsProperties {
    /** Kafka's own extractor stops the stream at a record without a timestamp. Kafka instantiates this one. */
    public static final class ZeroIfNoTimestamp implements TimestampExtractor {
        @Override
        public long extract(ConsumerRecord<Object, Object> record, long partitionTime) {
            return Math.max(0, record.timestamp());
        }
    }

    private static final int TRANSACTION_MILLIS = 30_000;

    private StreamsProperties() {}

    /**
     * Builds the configuration.
     *
     * @param address the host and port at which other instances query this one
     */
    public static Properties of(Settings settings, String applicationId, String address) {
        Properties properties = new Properties();
        properties.putAll(KafkaClients.streams(settings, tuning(settings, applicationId)));
        // Several clients in one process cannot share the id of their metrics.
        properties.computeIfPresent(StreamsConfig.CLIENT_ID_CONFIG, (name, id) -> id + "-" + applicationId);

        properties.put(StreamsConfig.APPLICATION_ID_CONFIG, applicationId);
        properties.put(StreamsConfig.APPLICATION_SERVER_CONFIG, address);
        properties.put(
                StreamsConfig.STATE_DIR_CONFIG,
                settings.get(PipelineSettings.STATE_DIR).toAbsolutePath().toString());
        properties.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        properties.put(StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG, true);
        properties.put(StreamsConfig.DEFAULT_INTERACTIVE_QUERY_ISOLATION_LEVEL_CONFIG, "READ_COMMITTED");
        properties.put(StreamsConfig.GROUP_PROTOCOL_CONFIG, "classic");
        properties.put(StreamsConfig.DEFAULT_TIMESTAMP_EXTRACTOR_CLASS_CONFIG, ZeroIfNoTimestamp.class);
        properties.put(StoreMemory.BUDGET_PROPERTY, settings.get(PipelineSettings.STATE_MEMORY));
        return properties;
    }

    private static int transactionMillis(Settings settings) {
        return Stream.of(StreamsConfig.PRODUCER_PREFIX, "")
                .flatMap(prefix ->
                        Stream.ofNullable(settings.kafka().get(prefix + ProducerConfig.TRANSACTION_TIMEOUT_CONFIG)))
                .mapToInt(value -> Integer.parseInt(value.strip()))
                .findFirst()
                .orElse(TRANSACTION_MILLIS);
    }

    private static Map<String, Object> tuning(Settings settings, String applicationId) {
        Map<String, Object> properties = new HashMap<>();
        if (applicationId.equals(InternalNames.of(settings).ledgerGroup())
                && (settings.get(LedgerSettings.ANALYTICS) || settings.get(IndexSettings.ENABLED))) {
            // These outputs are mostly hex, which lz4 leaves at twice its size. Stamps alone gain too little.
            properties.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "zstd");
            properties.put(ProducerConfig.COMPRESSION_ZSTD_LEVEL_CONFIG, 1);
        }
        // Nobody reads a record before its commit, which sends it, and large batches compress best.
        properties.put(ProducerConfig.LINGER_MS_CONFIG, 1_000);
        // A backstop, as threads commit by their Pace.
        properties.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, Math.min(5_000, transactionMillis(settings) / 4));
        // An idle thread sees the gateway's answers only between polls.
        properties.put(StreamsConfig.POLL_MS_CONFIG, 50);
        // No output depends on the order between partitions, and a held partition must not hold up another.
        properties.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, StreamsConfig.MAX_TASK_IDLE_MS_DISABLED);
        properties.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, StoreMemory.class);
        properties.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, TRANSACTION_MILLIS);
        properties.put(
                StreamsConfig.STATESTORE_UNCOMMITTED_MAX_BYTES_CONFIG,
                StoreMemory.uncommittedBytes(settings.get(PipelineSettings.STATE_MEMORY)));
        // Nor may JMX or the broker read what SafelyMeteredStreams hides.
        properties.put(JmxReporter.EXCLUDE_CONFIG, ".*" + SafelyMeteredStreams.STORE_METRICS + ".*");
        properties.put(StreamsConfig.ENABLE_METRICS_PUSH_CONFIG, false);
        // There is no global store, but without this Kafka warns at every start.
        properties.put("processing.exception.handler.global.enabled", true);
        // How long the tasks of a crashed instance lie idle.
        properties.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 15_000);
        // How soon partitions that were added to a source topic are seen.
        properties.put(ConsumerConfig.METADATA_MAX_AGE_CONFIG, 30_000);
        properties.put(consumerPrefix(ConsumerConfig.FETCH_MAX_BYTES_CONFIG), 8 << 20);
        // What an index partition gets in one fetch, it applies together.
        properties.put(consumerPrefix(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG), 4 << 20);
        properties.put(
                StreamsConfig.mainConsumerPrefix(ConsumerConfig.MAX_POLL_RECORDS_CONFIG),
                BoundedConsumer.MAX_POLL_RECORDS);
        properties.put(topicPrefix(TopicConfig.MAX_MESSAGE_BYTES_CONFIG), TopicSettings.maxRecordBytes(settings));
        // An internal record takes the source record's timestamp, which the broker might otherwise refuse for ever.
        properties.put(topicPrefix(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG), "LogAppendTime");
        settings.find(TopicSettings.REPLICATION)
                .ifPresent(replicas -> properties.put(StreamsConfig.REPLICATION_FACTOR_CONFIG, replicas));
        return properties;
    }
}

package io.ledgerstamp.app.console;

import io.ledgerstamp.app.config.KafkaClients;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.query.UnavailableException;
import io.ledgerstamp.schemas.Source;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** Reads single records. People ask seldom, so each read has a consumer of its own and none is kept open. */
record SourceRecords(Settings settings) {
    private static final Duration POLL = Duration.ofMillis(100);

    /** Empty if retention or compaction has removed the record. It waits for Kafka until it is interrupted. */
    Optional<ConsumerRecord<byte[], byte[]>> read(Source source) {
        TopicPartition partition = new TopicPartition(source.getTopic(), source.getPartition());
        try {
            Consumer<byte[], byte[]> consumer = new KafkaConsumer<>(properties());
            try {
                return read(consumer, partition, source.getOffset());
            } finally {
                consumer.close(CloseOptions.timeout(Duration.ZERO));
            }
        } catch (OffsetOutOfRangeException e) {
            return Optional.empty();
        } catch (KafkaException e) {
            throw new UnavailableException("the source record cannot be read from Kafka", e);
        }
    }

    private static Optional<ConsumerRecord<byte[], byte[]>> read(
            Consumer<byte[], byte[]> consumer, TopicPartition partition, long offset) {
        consumer.assign(List.of(partition));
        consumer.seek(partition, offset);
        while (consumer.position(partition) <= offset) {
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                if (record.offset() == offset) {
                    return Optional.of(record);
                }
            }
        }
        return Optional.empty();
    }

    private Map<String, Object> properties() {
        Map<String, Object> properties = KafkaClients.peekingConsumer(settings);
        properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
        return properties;
    }
}

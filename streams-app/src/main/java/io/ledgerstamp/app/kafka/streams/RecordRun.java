package io.ledgerstamp.app.kafka.streams;

import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Records that reach their task as one. Kafka Streams commits only between records, so a processor can gather a run's
 * writes in memory, and needs no store to keep them in meanwhile. It travels as a header, which no producer can forge,
 * since only this class counts.
 */
public record RecordRun(List<ConsumerRecord<byte[], byte[]>> records) implements Header {
    private static final String NAME = "ledgerstamp.run";

    /** The run that a record carries. Any other record, as from Kafka's test driver, is a run of its own. */
    public static List<ConsumerRecord<byte[], byte[]>> in(Record<?, byte[]> record, ProcessingContext context) {
        if (record.headers().lastHeader(NAME) instanceof RecordRun run) {
            return run.records();
        }
        RecordMetadata place = context.recordMetadata().orElseThrow();
        byte[] key = record.key() instanceof byte[] bytes ? bytes : null;
        return List.of(of(
                place.topic(),
                place.partition(),
                place.offset(),
                key,
                record.value(),
                record.headers(),
                Optional.empty()));
    }

    @Override
    public String key() {
        return NAME;
    }

    @Override
    public byte[] value() {
        return new byte[0];
    }

    /** It stands in the place of the last record, so that a commit after it covers them all. */
    ConsumerRecord<byte[], byte[]> carrier() {
        ConsumerRecord<byte[], byte[]> last = records.get(records.size() - 1);
        return of(
                last.topic(),
                last.partition(),
                last.offset(),
                last.key(),
                null,
                new RecordHeaders(List.of(this)),
                last.leaderEpoch());
    }

    private static ConsumerRecord<byte[], byte[]> of(
            String topic,
            int partition,
            long offset,
            byte @Nullable [] key,
            byte @Nullable [] value,
            Headers headers,
            Optional<Integer> leaderEpoch) {
        return new ConsumerRecord<>(
                topic,
                partition,
                offset,
                System.currentTimeMillis(),
                TimestampType.CREATE_TIME,
                ConsumerRecord.NULL_SIZE,
                ConsumerRecord.NULL_SIZE,
                key,
                value,
                headers,
                leaderEpoch);
    }
}

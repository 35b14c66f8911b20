package io.ledgerstamp.app.kafka;

import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import io.ledgerstamp.evidence.internal.batch.SourceRecord;
import io.ledgerstamp.evidence.internal.batch.TopicId;
import io.ledgerstamp.schemas.Source;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Kafka's and Avro's values, as those of the evidence library, which knows neither. */
public final class KafkaTypes {
    private KafkaTypes() {}

    public static SourceRecord record(ConsumerRecord<byte[], byte[]> record) {
        return new SourceRecord(
                record.offset(), record.timestamp(), record.key(), record.value(), headers(record.headers()));
    }

    public static List<SourceRecord.Header> headers(Iterable<Header> headers) {
        List<SourceRecord.Header> list = new ArrayList<>();
        headers.forEach(header -> list.add(new SourceRecord.Header(header.key(), header.value())));
        return list;
    }

    public static TopicId topicId(@Nullable Uuid id) {
        return id == null ? TopicId.NONE : new TopicId(id.getMostSignificantBits(), id.getLeastSignificantBits());
    }

    public static RecordPlace place(Source source) {
        return new RecordPlace(source.getTopic(), source.getPartition(), source.getOffset());
    }

    /** About how many bytes it holds. */
    public static long sizeOf(ConsumerRecord<byte[], byte[]> record) {
        return Math.max(0, record.serializedKeySize())
                + Math.max(0, record.serializedValueSize())
                + sizeOf(record.headers());
    }

    static long sizeOf(Headers headers) {
        long size = 0;
        for (Header header : headers) {
            size += header.key().length() + (header.value() == null ? 0 : header.value().length);
        }
        return size;
    }
}

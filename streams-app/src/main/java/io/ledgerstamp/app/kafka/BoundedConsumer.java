package io.ledgerstamp.app.kafka;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * A consumer whose polls fit the heap. Kafka bounds only the compressed bytes of a fetch, which may be a thousandth of
 * what the records take. It unpacks them one by one, and when a deserializer fails it returns those that it has, and
 * offers the failed one again at the next poll. So ours fails once a poll has had its share.
 */
public class BoundedConsumer extends KafkaConsumer<byte[], byte[]> {
    /** The only bound on records that have nothing but headers, since no deserializer sees those. */
    public static final int MAX_POLL_RECORDS = 128;

    private static final long MAX_POLL_BYTES = 16 << 20;

    private final Budget budget;

    public BoundedConsumer(Map<String, Object> config) {
        this(config, new Budget());
    }

    private BoundedConsumer(Map<String, Object> config, Budget budget) {
        super(config, budget, budget);
        this.budget = budget;
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        budget.spent = 0;
        return super.poll(timeout);
    }

    private static final class Budget extends ByteArrayDeserializer {
        private long spent;

        /** Tells a record's value from the next record's key: a record that has begun is finished. */
        private @Nullable Headers current;

        @Override
        @SuppressWarnings("ReferenceEquality")
        public byte[] deserialize(String topic, Headers headers, ByteBuffer data) {
            if (headers != current) {
                if (spent > MAX_POLL_BYTES) {
                    throw new SerializationException("this record is left for the next poll");
                }
                current = headers;
                spent += KafkaTypes.sizeOf(headers);
            }
            spent += data.remaining();
            return Utils.toArray(data);
        }
    }
}

package io.ledgerstamp.schemas;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * A Kafka serializer of generated Avro records in Confluent's wire format. It takes the settings of
 * {@link SchemaRegistry#create}, and blocks on the registry for the first record of each topic and class.
 *
 * @param <T> the generated record class
 */
public final class AvroSerializer<T extends SpecificRecord> implements Serializer<T> {
    private record Target(String topic, Class<?> type) {}

    private final Map<Target, RecordEncoder<T>> encoders = new ConcurrentHashMap<>();
    private volatile @Nullable SchemaRegistry registry;
    private volatile String subjectSuffix = "-value";

    /** For Kafka, which then calls {@link #configure}. */
    public AvroSerializer() {}

    /** A serializer that is ready for use. */
    public AvroSerializer(SchemaRegistry registry) {
        this.registry = registry;
    }

    @Override
    public void configure(Map<String, ?> config, boolean isKey) {
        subjectSuffix = isKey ? "-key" : "-value";
        if (registry == null) {
            registry = SchemaRegistry.create(config);
        }
    }

    @Override
    public byte @Nullable [] serialize(String topic, @Nullable T record) {
        if (record == null) {
            return null;
        }
        return encoders.computeIfAbsent(new Target(topic, record.getClass()), this::resolve)
                .encode(record);
    }

    @SuppressWarnings("unchecked") // The class is that of a T.
    private RecordEncoder<T> resolve(Target target) {
        SchemaRegistry client = registry;
        if (client == null) {
            throw new IllegalStateException("the serializer was not configured");
        }
        return SchemaRegistry.await(client.encoderForSubject(target.topic() + subjectSuffix, (Class<T>) target.type()));
    }
}

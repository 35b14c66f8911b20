package io.ledgerstamp.schemas;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * A Kafka deserializer of Avro records in Confluent's wire format. It takes the settings of
 * {@link SchemaRegistry#create}, and blocks on the registry at the first sight of each schema id. It throws
 * {@link MalformedRecordException} for a bad value and {@link RegistryException} for a failed lookup.
 *
 * @param <T> the class of the records
 */
public final class AvroDeserializer<T> implements Deserializer<T> {
    private static final List<Class<? extends SpecificRecord>> TOPIC_RECORDS = List.of(
            RawTransaction.class,
            LedgerState.class,
            Transaction.class,
            Rejection.class,
            KeyletChange.class,
            Stamp.class,
            Batch.class);

    private final Map<Integer, RecordDecoder<T>> decoders = new ConcurrentHashMap<>();
    private final Function<Schema, RecordDecoder<T>> decoderFor;
    private volatile @Nullable SchemaRegistry registry;

    /**
     * For Kafka, which then calls {@link #configure}. Gives Ledgerstamp's records as their generated classes, and any
     * other as a {@link GenericRecord}.
     */
    public AvroDeserializer() {
        this(null, AvroDeserializer::byWriterName);
    }

    private AvroDeserializer(@Nullable SchemaRegistry registry, Function<Schema, RecordDecoder<T>> decoderFor) {
        this.registry = registry;
        this.decoderFor = decoderFor;
    }

    /** A deserializer into one generated class, ready for use. */
    public static <T extends SpecificRecord> AvroDeserializer<T> of(Class<T> type, SchemaRegistry registry) {
        return new AvroDeserializer<>(registry, writer -> RecordDecoder.of(type, writer));
    }

    /** A deserializer that keeps every field as it was written, ready for use. */
    public static AvroDeserializer<GenericRecord> generic(SchemaRegistry registry) {
        return new AvroDeserializer<>(registry, RecordDecoder::generic);
    }

    @SuppressWarnings("unchecked") // As with any deserializer that is named in a setting, the caller picks T.
    private static <T> RecordDecoder<T> byWriterName(Schema writer) {
        for (Class<? extends SpecificRecord> type : TOPIC_RECORDS) {
            if (type.getName().equals(writer.getFullName())) {
                return (RecordDecoder<T>) RecordDecoder.of(type, writer);
            }
        }
        return (RecordDecoder<T>) RecordDecoder.generic(writer);
    }

    @Override
    public void configure(Map<String, ?> config, boolean isKey) {
        if (registry == null) {
            registry = SchemaRegistry.create(config);
        }
    }

    @Override
    public @Nullable T deserialize(String topic, byte @Nullable [] value) {
        return value == null ? null : decode(value);
    }

    /** Reads a value that is not null. */
    public T decode(byte[] value) {
        return decoders.computeIfAbsent(WireFormat.schemaId(value), this::resolve)
                .decode(value);
    }

    private RecordDecoder<T> resolve(int schemaId) {
        SchemaRegistry client = registry;
        if (client == null) {
            throw new IllegalStateException("the deserializer was not configured");
        }
        return decoderFor.apply(SchemaRegistry.await(client.schema(schemaId)));
    }
}

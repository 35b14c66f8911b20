package io.ledgerstamp.schemas;

import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serdes;

/**
 * {@link AvroSerializer} and {@link AvroDeserializer} together, for Kafka Streams.
 *
 * @param <T> the generated record class
 */
public final class AvroSerde<T extends SpecificRecord> extends Serdes.WrapperSerde<T> {
    /** For {@code default.value.serde}. Kafka then calls {@code configure}. */
    public AvroSerde() {
        super(new AvroSerializer<>(), new AvroDeserializer<>());
    }

    /** A serde of one generated class, ready for use. */
    public AvroSerde(Class<T> type, SchemaRegistry registry) {
        super(new AvroSerializer<>(registry), AvroDeserializer.of(type, registry));
    }
}

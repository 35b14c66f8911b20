package io.ledgerstamp.schemas;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;

/**
 * Writes records of one class under a schema id that is already known. It never uses the network, and any number of
 * threads may share it.
 *
 * @param <T> the generated record class
 */
public final class RecordEncoder<T extends SpecificRecord> {
    private static final ThreadLocal<FrameBuffer> BUFFERS = ThreadLocal.withInitial(FrameBuffer::new);

    private final ValueWriter writer;
    private final int schemaId;

    private RecordEncoder(ValueWriter writer, int schemaId) {
        this.writer = writer;
        this.schemaId = schemaId;
    }

    /** An encoder for a known id. {@link SchemaRegistry#encoder} finds the id for you. */
    public static <T extends SpecificRecord> RecordEncoder<T> of(Class<T> type, int schemaId) {
        Schema schema = Schemas.blankRecord(type).getSchema();
        return new RecordEncoder<>(ValueWriter.of(schema, SpecificData.getForClass(type)), schemaId);
    }

    /** The id that each value starts with. */
    public int schemaId() {
        return schemaId;
    }

    /** Returns the record in Confluent's wire format. The positions of the record's byte buffers are left alone. */
    public byte[] encode(T record) {
        FrameBuffer buffer = BUFFERS.get();
        buffer.start(schemaId);
        try {
            writer.write(record, buffer);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return buffer.finish();
    }
}

package io.ledgerstamp.schemas;

import java.io.EOFException;
import java.io.IOException;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;

/**
 * Reads values that were written with one schema. It never uses the network, its memory and time are bounded by the
 * size of the value, and any number of threads may share it. Making one is costly: keep one for each schema id.
 *
 * @param <T> the class of the records
 */
public final class RecordDecoder<T> {
    private final Schema writer;
    private final DatumReader<T> reader;

    private RecordDecoder(Schema writer, DatumReader<T> reader) {
        this.writer = writer;
        this.reader = reader;
    }

    /** Reads into a generated class, by Avro's rules of schema resolution. */
    public static <T extends SpecificRecord> RecordDecoder<T> of(Class<T> type, Schema writer) {
        Schema expected = Schemas.blankRecord(type).getSchema();
        return new RecordDecoder<>(writer, new SpecificDatumReader<>(writer, expected, SpecificData.getForClass(type)));
    }

    /** Reads every field that was written, whatever the schema. */
    static RecordDecoder<GenericRecord> generic(Schema writer) {
        return new RecordDecoder<>(writer, new GenericDatumReader<>(writer, writer, new GenericData()));
    }

    /**
     * Reads a value in Confluent's wire format. Its schema id is taken to be that of this decoder's writer schema.
     *
     * @throws MalformedRecordException if the value is damaged, or its schema cannot be read as the wanted class
     */
    public T decode(byte[] value) {
        int schemaId = WireFormat.schemaId(value);
        if (writer.getType() != Schema.Type.RECORD) {
            throw new MalformedRecordException("schema " + schemaId + " is not that of a record");
        }
        try {
            BoundsCheck.check(writer, value);
            int length = value.length - WireFormat.HEADER_BYTES;
            return reader.read(null, DecoderFactory.get().binaryDecoder(value, WireFormat.HEADER_BYTES, length, null));
        } catch (MalformedRecordException e) {
            throw e;
        } catch (EOFException e) {
            throw new MalformedRecordException("the Avro record of schema " + schemaId + " is cut short", e);
        } catch (IOException | RuntimeException e) {
            throw new MalformedRecordException(
                    "the Avro record of schema " + schemaId + " cannot be read: " + e.getMessage(), e);
        }
    }
}

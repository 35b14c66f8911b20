package io.ledgerstamp.schemas;

import java.io.EOFException;
import java.io.IOException;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/**
 * Walks a value without building it, so that no length, count or depth in it can make the real reader allocate or
 * loop beyond the value's own size.
 */
final class BoundsCheck {
    private static final int MAX_DEPTH = 64;

    // Nulls and empty records take no bytes, so the number of values needs a bound of its own.
    private static final int FREE_VALUES = 4096;
    private static final int VALUES_PER_BYTE = 4;

    private final BinaryDecoder in;
    private long valuesLeft;

    private BoundsCheck(byte[] value) {
        int length = value.length - WireFormat.HEADER_BYTES;
        in = DecoderFactory.get().binaryDecoder(value, WireFormat.HEADER_BYTES, length, null);
        valuesLeft = FREE_VALUES + (long) VALUES_PER_BYTE * length;
    }

    static void check(Schema writer, byte[] value) throws IOException {
        BoundsCheck walk = new BoundsCheck(value);
        walk.skip(writer, 0);
        if (!walk.in.isEnd()) {
            throw new MalformedRecordException("the value goes on after the end of the Avro record");
        }
    }

    private void skip(Schema schema, int depth) throws IOException {
        if (depth > MAX_DEPTH) {
            throw new MalformedRecordException("the Avro record is nested more than " + MAX_DEPTH + " deep");
        }
        if (--valuesLeft < 0) {
            throw new MalformedRecordException("the Avro record claims more items than its size allows");
        }
        switch (schema.getType()) {
            case NULL -> {}
            case BOOLEAN -> skipBytes(1);
            case INT -> in.readInt();
            case LONG -> in.readLong();
            case FLOAT -> skipBytes(Float.BYTES);
            case DOUBLE -> skipBytes(Double.BYTES);
            case FIXED -> skipBytes(schema.getFixedSize());
            case STRING, BYTES -> skipBytes(in.readLong());
            case ENUM -> choice(schema.getEnumSymbols().size());
            case UNION -> skip(schema.getTypes().get(choice(schema.getTypes().size())), depth + 1);
            case ARRAY -> skipItems(schema.getElementType(), false, depth + 1);
            case MAP -> skipItems(schema.getValueType(), true, depth + 1);
            case RECORD -> {
                for (Schema.Field field : schema.getFields()) {
                    skip(field.schema(), depth + 1);
                }
            }
        }
    }

    private void skipItems(Schema item, boolean keyed, int depth) throws IOException {
        for (long count = in.readArrayStart(); count != 0; count = in.arrayNext()) {
            for (long i = 0; i < count; i++) {
                if (keyed) {
                    skipBytes(in.readLong());
                }
                skip(item, depth);
            }
        }
    }

    private void skipBytes(long length) throws IOException {
        if (length < 0 || length > in.remainingBytes()) {
            throw new EOFException();
        }
        in.skipFixed((int) length);
    }

    private int choice(int choices) throws IOException {
        int index = in.readInt();
        if (index < 0 || index >= choices) {
            throw new MalformedRecordException("the Avro record picks choice " + index + " of " + choices);
        }
        return index;
    }
}

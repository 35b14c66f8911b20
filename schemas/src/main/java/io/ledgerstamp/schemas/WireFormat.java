package io.ledgerstamp.schemas;

import java.nio.ByteBuffer;

/** Confluent's framing of a value: a zero byte, the schema id in four bytes, then the Avro binary encoding. */
public final class WireFormat {
    static final byte MAGIC = 0;
    static final int HEADER_BYTES = 5;

    private WireFormat() {}

    /** Whether the value starts as a framed one does. No serialized transaction starts with a zero byte. */
    public static boolean isFramed(byte[] value) {
        return value.length >= HEADER_BYTES && value[0] == MAGIC;
    }

    /**
     * Returns the id of the schema that the value was written with.
     *
     * @throws MalformedRecordException if the value is not framed
     */
    public static int schemaId(byte[] value) {
        if (!isFramed(value)) {
            throw new MalformedRecordException("the value does not start with a zero byte and a schema id");
        }
        return ByteBuffer.wrap(value).getInt(1);
    }
}

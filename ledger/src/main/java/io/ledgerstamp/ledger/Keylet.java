package io.ledgerstamp.ledger;

import io.ledgerstamp.ledger.internal.ByteSink;
import io.ledgerstamp.ledger.internal.Bytes;
import java.nio.ByteBuffer;

/**
 * The address of a ledger object. Keylets are ordered by type and then by key, as their bytes are.
 *
 * @param type the ledger entry type, or {@link #ANY_TYPE} in a query
 */
public record Keylet(int type, Hash256 key) implements Comparable<Keylet> {
    public static final int BYTES = 34;
    public static final int ANY_TYPE = 0;

    public Keylet {
        if (type < 0 || type > 0xFFFF) {
            throw new IllegalArgumentException("a ledger entry type must be from 0 to 65535, got " + type);
        }
    }

    public static Keylet of(byte[] bytes) {
        Bytes.requireLength(bytes, BYTES, "a keylet");
        return new Keylet(Bytes.uint16(bytes, 0), Hash256.read(bytes, Short.BYTES));
    }

    /** Reads 68 hex digits of either case. */
    public static Keylet parse(String hex) {
        return of(Bytes.parseHex(hex, BYTES, "a keylet"));
    }

    /** The two bytes of the type, then the key. */
    public byte[] bytes() {
        return ByteBuffer.allocate(BYTES)
                .putShort((short) type)
                .put(key.bytes())
                .array();
    }

    @Override
    public int compareTo(Keylet other) {
        return type == other.type ? key.compareTo(other.key) : Integer.compare(type, other.type);
    }

    /** Upper-case hex. */
    @Override
    public String toString() {
        return new ByteSink(2 * BYTES).hex(bytes(), 0, BYTES).toAscii();
    }
}

package io.ledgerstamp.ledger.internal;

import io.ledgerstamp.ledger.FieldType;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** A growing buffer that writes the ledger's binary form, or ASCII text. Not thread-safe. */
public final class ByteSink {
    /** The most that a three-byte length prefix can state. */
    public static final int MAX_PREFIXED_LENGTH = 918_744;

    private static final byte[] HEX_DIGITS = "0123456789ABCDEF".getBytes(StandardCharsets.US_ASCII);

    private byte[] buffer;
    private int size;

    public ByteSink(int capacity) {
        buffer = new byte[capacity];
    }

    public int size() {
        return size;
    }

    public ByteSink int8(int value) {
        reserve(1);
        buffer[size++] = (byte) value;
        return this;
    }

    public ByteSink int16(int value) {
        return int8(value >>> 8).int8(value);
    }

    public ByteSink int32(int value) {
        return int16(value >>> 16).int16(value);
    }

    public ByteSink int64(long value) {
        return int32((int) (value >>> 32)).int32((int) value);
    }

    public ByteSink bytes(byte[] bytes) {
        return bytes(bytes, 0, bytes.length);
    }

    public ByteSink bytes(byte[] bytes, int from, int to) {
        reserve(to - from);
        System.arraycopy(bytes, from, buffer, size, to - from);
        size += to - from;
        return this;
    }

    /** The shortest header of a field. */
    public ByteSink header(int fieldId) {
        int type = fieldId >>> 16;
        int code = fieldId & 0xFFFF;
        int8((type < 16 ? type << 4 : 0) | (code < 16 ? code : 0));
        if (type >= 16) {
            int8(type);
        }
        return code < 16 ? this : int8(code);
    }

    /** A whole field from its value as {@code StObject.value} gives it. */
    public ByteSink field(int fieldId, byte[] value) {
        FieldType type = FieldType.ofCode(fieldId >>> 16);
        boolean hasPrefix = type == FieldType.BLOB || type == FieldType.ACCOUNT || type == FieldType.VECTOR256;
        return hasPrefix ? header(fieldId).prefixed(value) : header(fieldId).bytes(value);
    }

    /** The bytes after their length prefix. */
    public ByteSink prefixed(byte[] bytes) {
        int length = bytes.length;
        if (length <= 192) {
            int8(length);
        } else if (length <= 12_480) {
            int16((193 << 8) + length - 193);
        } else if (length <= MAX_PREFIXED_LENGTH) {
            int rest = length - 12_481;
            int8(241 + (rest >>> 16)).int16(rest);
        } else {
            throw new IllegalArgumentException("is longer than the " + MAX_PREFIXED_LENGTH + " bytes a field can hold");
        }
        return bytes(bytes);
    }

    public ByteSink ascii(String text) {
        reserve(text.length());
        for (int i = 0; i < text.length(); i++) {
            buffer[size + i] = (byte) text.charAt(i);
        }
        size += text.length();
        return this;
    }

    public ByteSink hex(byte[] bytes, int from, int to) {
        reserve(2 * (to - from));
        int at = size;
        for (int i = from; i < to; i++) {
            buffer[at++] = HEX_DIGITS[(bytes[i] >> 4) & 15];
            buffer[at++] = HEX_DIGITS[bytes[i] & 15];
        }
        size = at;
        return this;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(buffer, size);
    }

    public String toAscii() {
        return new String(buffer, 0, size, StandardCharsets.ISO_8859_1);
    }

    private void reserve(int more) {
        if (buffer.length - size < more) {
            buffer = Arrays.copyOf(buffer, Math.max(2 * buffer.length, size + more));
        }
    }
}

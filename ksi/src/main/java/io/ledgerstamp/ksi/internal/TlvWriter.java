package io.ledgerstamp.ksi.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ledgerstamp.ksi.Imprint;
import io.ledgerstamp.ksi.KsiFormatException;
import java.io.ByteArrayOutputStream;

/** Writes elements back to back, each with the shortest header that fits it. */
public final class TlvWriter {
    private static final int MAX_TAG = 0x1FFF;

    private final ByteArrayOutputStream out = new ByteArrayOutputStream(128);

    public TlvWriter bytes(int tag, byte[] value) {
        return bytes(tag, 0, value);
    }

    /** Writes an element with {@link Tlv#NON_CRITICAL} or {@link Tlv#FORWARD} flags. */
    public TlvWriter bytes(int tag, int flags, byte[] value) {
        if (tag < 0 || tag > MAX_TAG) {
            throw new IllegalArgumentException("a tag is from 0 to " + MAX_TAG + ", got " + tag);
        }
        if (value.length > Tlv.MAX_VALUE_LENGTH) {
            throw new KsiFormatException("element " + Tlv.tagName(tag) + " would hold " + value.length + " bytes, and "
                    + Tlv.MAX_VALUE_LENGTH + " is the most");
        }
        if (tag <= Tlv.SHORT_TAG_MASK && value.length <= 0xFF) {
            out.write(flags | tag);
        } else {
            out.write(Tlv.LONG_FORM | flags | tag >>> 8);
            out.write(tag);
            out.write(value.length >>> 8);
        }
        out.write(value.length);
        out.writeBytes(value);
        return this;
    }

    /** Writes an unsigned integer. */
    public TlvWriter integer(int tag, long value) {
        byte[] bytes = new byte[integerLength(value)];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) (value >>> (8 * (bytes.length - 1 - i)));
        }
        return bytes(tag, bytes);
    }

    public TlvWriter string(int tag, String value) {
        return bytes(tag, (value + '\0').getBytes(UTF_8));
    }

    public TlvWriter imprint(int tag, Imprint value) {
        return bytes(tag, value.toBytes());
    }

    /** Writes an element whose value is what the other writer holds. */
    public TlvWriter composite(int tag, TlvWriter children) {
        return bytes(tag, children.toBytes());
    }

    /** Appends elements that are already encoded. */
    public TlvWriter encoded(byte[] elements) {
        out.writeBytes(elements);
        return this;
    }

    /** The elements written so far. */
    public byte[] toBytes() {
        return out.toByteArray();
    }

    /** One element with this tag, whose children are the elements written so far. */
    public byte[] wrap(int tag) {
        return new TlvWriter().composite(tag, this).toBytes();
    }

    /** How many bytes the value of an integer element takes. Zero takes none. */
    public static int integerLength(long value) {
        return (Long.SIZE - Long.numberOfLeadingZeros(value) + 7) / 8;
    }
}

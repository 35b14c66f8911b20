package io.ledgerstamp.ksi.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ledgerstamp.ksi.HashAlgorithm;
import io.ledgerstamp.ksi.Imprint;
import io.ledgerstamp.ksi.KsiFormatException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One type-length-value element, as a view of the bytes that it arrived in. The array is not copied and must not
 * change. Whatever is malformed throws {@link KsiFormatException} with the element's tag and position.
 */
public final class Tlv {
    /** Flag: a reader that does not know the tag skips the element, where it would otherwise refuse it. */
    public static final int NON_CRITICAL = 0x40;

    /** Flag: a reader that skips the element should pass it on. */
    public static final int FORWARD = 0x20;

    public static final int MAX_VALUE_LENGTH = 0xFFFF;
    public static final int MAX_ENCODED_LENGTH = 4 + MAX_VALUE_LENGTH;

    static final int LONG_FORM = 0x80;
    static final int SHORT_TAG_MASK = 0x1F;

    private final byte[] source;
    private final int start;
    private final int valueStart;
    private final int end;
    private final int tag;

    private Tlv(byte[] source, int start, int limit) {
        int headerLength = start < limit ? headerLength(source[start]) : 2;
        if (limit - start < headerLength) {
            throw new KsiFormatException("the element header at byte " + start + " is cut short");
        }
        this.source = source;
        this.start = start;
        this.valueStart = start + headerLength;
        int tagBits = source[start] & SHORT_TAG_MASK;
        this.tag = headerLength == 4 ? tagBits << 8 | (source[start + 1] & 0xFF) : tagBits;
        int length = encodedLength(source, start) - headerLength;
        if (length > limit - valueStart) {
            throw malformed("declares " + length + " bytes, but only " + (limit - valueStart) + " follow");
        }
        this.end = valueStart + length;
    }

    /** Reads bytes that are exactly one element. */
    public static Tlv parse(byte[] bytes) {
        Tlv element = new Tlv(bytes, 0, bytes.length);
        if (element.end != bytes.length) {
            throw element.malformed("is followed by " + (bytes.length - element.end) + " stray bytes");
        }
        return element;
    }

    /** Reads the element that starts at the offset, whatever follows it. */
    public static Tlv parseAt(byte[] bytes, int offset) {
        return new Tlv(bytes, offset, bytes.length);
    }

    /** Reads the elements that lie back to back in {@code bytes[from, to)}. */
    public static List<Tlv> parseAll(byte[] bytes, int from, int to) {
        List<Tlv> elements = new ArrayList<>();
        int position = from;
        while (position < to) {
            Tlv element = new Tlv(bytes, position, to);
            elements.add(element);
            position = element.end;
        }
        return elements;
    }

    /** The length of the header that starts with this byte: 2 or 4. */
    public static int headerLength(byte first) {
        return (first & LONG_FORM) == 0 ? 2 : 4;
    }

    /** The length, header included, of the element whose whole header lies at the offset. For framing a stream. */
    public static int encodedLength(byte[] bytes, int offset) {
        return headerLength(bytes[offset]) == 2
                ? 2 + (bytes[offset + 1] & 0xFF)
                : 4 + ((bytes[offset + 2] & 0xFF) << 8 | (bytes[offset + 3] & 0xFF));
    }

    public int tag() {
        return tag;
    }

    /** {@link #NON_CRITICAL} and {@link #FORWARD}, as far as they are set. */
    public int flags() {
        return source[start] & (NON_CRITICAL | FORWARD);
    }

    public boolean isCritical() {
        return (flags() & NON_CRITICAL) == 0;
    }

    /** Whether the header has the four-byte form. */
    public boolean isLongForm() {
        return valueStart - start == 4;
    }

    /** Where the header starts in the array that was parsed. */
    public int offset() {
        return start;
    }

    /** Where the next element starts in the array that was parsed. */
    public int endOffset() {
        return end;
    }

    public int valueLength() {
        return end - valueStart;
    }

    /** A copy of the element, header included, exactly as it arrived. */
    public byte[] encoded() {
        return Arrays.copyOfRange(source, start, end);
    }

    /** A copy of the value. */
    public byte[] value() {
        return Arrays.copyOfRange(source, valueStart, end);
    }

    /** The same flags and value under another tag. */
    public Tlv withTag(int newTag) {
        return parse(new TlvWriter().bytes(newTag, flags(), value()).toBytes());
    }

    /** The value as elements, whatever their tags. */
    public List<Tlv> children() {
        return parseAll(source, valueStart, end);
    }

    /** The value as the fields of the named structure. A critical child with any other tag is refused. */
    public TlvFields fields(String structure, int... knownTags) {
        return new TlvFields(structure, this, knownTags);
    }

    /** This element, if it has the tag of the named structure. */
    public Tlv expect(int expectedTag, String structure) {
        if (tag != expectedTag) {
            throw malformed("is not " + structure + " (" + tagName(expectedTag) + ")");
        }
        return this;
    }

    /** The value as an unsigned 64-bit integer, so one from 2^63 up comes out negative. */
    public long asLong() {
        if (valueLength() > Long.BYTES) {
            throw malformed("is an integer of " + valueLength() + " bytes, and 8 is the most");
        }
        if (valueLength() > 0 && source[valueStart] == 0) {
            throw malformed("is an integer with a leading zero byte");
        }
        long value = 0;
        for (int i = valueStart; i < end; i++) {
            value = value << 8 | (source[i] & 0xFF);
        }
        return value;
    }

    /** The value as an integer from 0 to {@code max}. */
    public int asInt(int max) {
        long value = asLong();
        if (value < 0 || value > max) {
            throw malformed("is " + Long.toUnsignedString(value) + ", and " + max + " is the most");
        }
        return (int) value;
    }

    /** The value as text. Bytes that are not UTF-8 become U+FFFD; hashes are always taken over the bytes. */
    public String asString() {
        if (valueLength() == 0 || source[end - 1] != 0) {
            throw malformed("is a string without its closing NUL");
        }
        return new String(source, valueStart, valueLength() - 1, UTF_8);
    }

    public Imprint asImprint() {
        try {
            return Imprint.parse(value());
        } catch (KsiFormatException e) {
            throw malformed("is not an imprint: " + e.getMessage());
        }
    }

    public HashAlgorithm asAlgorithm() {
        int id = asInt(0xFF);
        return HashAlgorithm.byId(id).orElseThrow(() -> malformed("names the unknown hash algorithm " + id));
    }

    /** An error about this element. The problem continues the sentence "element 05 at byte 12 ...". */
    public KsiFormatException malformed(String problem) {
        return new KsiFormatException("element " + tagName(tag) + " at byte " + start + " " + problem);
    }

    static String tagName(int tag) {
        return String.format(tag > 0xFF ? "%04X" : "%02X", tag);
    }
}

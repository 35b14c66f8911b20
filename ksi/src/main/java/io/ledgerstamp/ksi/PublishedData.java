package io.ledgerstamp.ksi;

import io.ledgerstamp.ksi.internal.Tlv;
import io.ledgerstamp.ksi.internal.TlvFields;
import io.ledgerstamp.ksi.internal.TlvWriter;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.Locale;
import java.util.zip.CRC32;
import org.apache.commons.codec.binary.Base32;

/**
 * The calendar's root at one second: what a newspaper prints, or a calendar key signs.
 *
 * @param time Unix seconds
 * @param hash the root
 */
public record PublishedData(long time, Imprint hash) {
    static final int TAG = 0x10;

    private static final int TIME = 0x02;
    private static final int HASH = 0x04;
    private static final int GROUP_LENGTH = 6;
    private static final Base32 BASE32 = new Base32();

    /** Reads a publication string. Case, dashes, white space and {@code =} padding do not matter. */
    public static PublishedData fromPublicationString(String text) {
        String letters = text.replaceAll("[\\p{Pd}\\h\\v=]", "").toUpperCase(Locale.ROOT);
        if (!letters.matches("[A-Z2-7]*")) {
            throw new KsiFormatException("a publication string has only the letters A to Z and the digits 2 to 7");
        }
        byte[] bytes = BASE32.decode(letters);
        int checked = bytes.length - Integer.BYTES;
        if (checked <= Long.BYTES) {
            throw new KsiFormatException("the publication string is too short");
        }
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        if (buffer.getInt(checked) != checksum(bytes, checked)) {
            throw new KsiFormatException("the publication string fails its checksum: it is mistyped or incomplete");
        }
        return new PublishedData(buffer.getLong(0), Imprint.parse(Arrays.copyOfRange(bytes, Long.BYTES, checked)));
    }

    static PublishedData read(Tlv element) {
        TlvFields fields = element.fields("published data", TIME, HASH);
        return new PublishedData(fields.one(TIME).asLong(), fields.one(HASH).asImprint());
    }

    public Instant instant() {
        return Times.toInstant(time);
    }

    /** The time, the imprint and their CRC-32 in base 32, in groups of six. */
    public String toPublicationString() {
        byte[] imprint = hash.toBytes();
        ByteBuffer buffer = ByteBuffer.allocate(Long.BYTES + imprint.length + Integer.BYTES);
        buffer.putLong(time).put(imprint);
        buffer.putInt(checksum(buffer.array(), buffer.position()));
        StringBuilder text = new StringBuilder(BASE32.encodeToString(buffer.array()));
        for (int dash = GROUP_LENGTH; dash < text.length(); dash += GROUP_LENGTH + 1) {
            text.insert(dash, '-');
        }
        return text.toString();
    }

    /** The element as a new {@link CalendarAuthRecord} holds it, and so the bytes that a calendar key must sign. */
    public byte[] toBytes() {
        return new TlvWriter().bytes(TAG, Tlv.FORWARD, fields().toBytes()).toBytes();
    }

    TlvWriter fields() {
        return new TlvWriter().integer(TIME, time).imprint(HASH, hash);
    }

    private static int checksum(byte[] bytes, int length) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }
}

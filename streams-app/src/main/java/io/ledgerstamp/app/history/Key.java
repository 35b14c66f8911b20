package io.ledgerstamp.app.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;

/** A key of a {@link Scratch} table. Keys sort by their parts, as long as no number is negative. */
public final class Key {
    public static final Key EMPTY = new Key(new byte[0]);

    private final byte[] bytes;

    private Key(byte[] bytes) {
        this.bytes = bytes;
    }

    public static Key of(String text) {
        return EMPTY.and(text);
    }

    public static Key of(long number) {
        return EMPTY.and(number);
    }

    public Key and(String text) {
        return and((text + '\0').getBytes(UTF_8));
    }

    public Key and(long number) {
        return and(ByteBuffer.allocate(Long.BYTES).putLong(number).array());
    }

    public Key and(byte[] part) {
        return new Key(ByteBuffer.allocate(bytes.length + part.length)
                .put(bytes)
                .put(part)
                .array());
    }

    byte[] bytes() {
        return bytes;
    }
}

package io.ledgerstamp.ksi;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An immutable value that keeps the bytes that it was read from, since those are what is hashed and signed. */
abstract class Encoded {
    private final byte[] bytes;

    Encoded(byte[] bytes) {
        this.bytes = bytes;
    }

    /** The encoded form, exactly as it was read or first written. */
    public byte[] toBytes() {
        return bytes.clone();
    }

    // Values of different types never share an encoding that parses as both.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Encoded that && Arrays.equals(bytes, that.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }
}

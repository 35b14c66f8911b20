package io.ledgerstamp.app.index;

import java.nio.ByteBuffer;

/** The first byte of every value that the index stores or sends to itself. */
final class StoredFormat {
    private static final byte VERSION = 1;

    private StoredFormat() {}

    /** A buffer that holds the version and has room for this many more bytes. */
    static ByteBuffer allocate(int bytes) {
        return ByteBuffer.allocate(1 + bytes).put(VERSION);
    }

    /** The value in a buffer from {@link #allocate}, which must have been filled exactly. */
    @SuppressWarnings("ByteBufferBackingArray")
    static byte[] finish(ByteBuffer out) {
        if (out.hasRemaining()) {
            throw new IllegalStateException(out.remaining() + " bytes of a stored value were left unwritten");
        }
        return out.array();
    }

    /** A buffer over what follows the version. */
    static ByteBuffer open(byte[] value) {
        ByteBuffer in = ByteBuffer.wrap(value);
        byte version = in.get();
        if (version != VERSION) {
            throw new IllegalStateException(
                    "the keylet index holds format " + version + ", which only a later release can read");
        }
        return in;
    }

    static byte[] take(ByteBuffer in, int length) {
        byte[] bytes = new byte[length];
        in.get(bytes);
        return bytes;
    }
}

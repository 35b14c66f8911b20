package io.ledgerstamp.app.stamping;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.ledgerstamp.app.batch.ChainPosition;
import java.nio.ByteBuffer;
import org.apache.kafka.common.Uuid;

/** What the stored values have in common: a version first, and the way that their parts are written. */
final class StoredValues {
    static final byte VERSION = 1;

    /** Room for a position and the fixed fields of any value. */
    private static final int FIXED_BYTES = 512;

    private StoredValues() {}

    static ByteBuffer create(int variableBytes) {
        return ByteBuffer.allocate(FIXED_BYTES + variableBytes).put(VERSION);
    }

    static byte[] finish(ByteBuffer out) {
        byte[] value = new byte[out.position()];
        out.get(0, value);
        return value;
    }

    static ByteBuffer open(byte[] value) {
        ByteBuffer in = ByteBuffer.wrap(value);
        byte version = in.get();
        if (version != VERSION) {
            throw new IllegalStateException("the batch store has format " + version + ", which needs a newer release");
        }
        return in;
    }

    static void putBytes(ByteBuffer out, byte[] bytes) {
        out.putInt(bytes.length).put(bytes);
    }

    static byte[] getBytes(ByteBuffer in) {
        byte[] bytes = new byte[in.getInt()];
        in.get(bytes);
        return bytes;
    }

    static void putPosition(ByteBuffer out, ChainPosition position) {
        putBytes(out, position.topic().getBytes(US_ASCII));
        out.putLong(position.topicId().getMostSignificantBits())
                .putLong(position.topicId().getLeastSignificantBits())
                .putInt(position.partition())
                .putLong(position.sequence());
        putBytes(out, position.previousHash());
    }

    static ChainPosition getPosition(ByteBuffer in) {
        return new ChainPosition(
                new String(getBytes(in), US_ASCII),
                new Uuid(in.getLong(), in.getLong()),
                in.getInt(),
                in.getLong(),
                getBytes(in));
    }
}

package io.ledgerstamp.ksi.internal.pdu;

import io.ledgerstamp.ksi.internal.Tlv;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Finds where PDUs end. Their TLV header is the only framing. */
public final class Framing {
    private Framing() {}

    /** Takes the next PDU out of an array-backed buffer, or leaves the buffer alone if it is not all there yet. */
    public static byte @Nullable [] next(ByteBuffer buffer) {
        if (!buffer.hasRemaining() || buffer.remaining() < Tlv.headerLength(buffer.get(buffer.position()))) {
            return null;
        }
        int length = Tlv.encodedLength(buffer.array(), buffer.arrayOffset() + buffer.position());
        if (buffer.remaining() < length) {
            return null;
        }
        byte[] pdu = new byte[length];
        buffer.get(pdu);
        return pdu;
    }

    /** Whether the bytes are exactly one element. */
    public static boolean isOnePdu(byte[] bytes) {
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        return next(buffer) != null && !buffer.hasRemaining();
    }
}

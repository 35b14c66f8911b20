package io.ledgerstamp.ledger.crypto;

import io.ledgerstamp.ledger.internal.ByteSink;
import io.ledgerstamp.ledger.internal.Bytes;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A secp256k1 signature in the strict DER that nodes demand: nothing padded, negative, zero or past the group order. */
final class EcdsaSignature {
    private static final int SCALAR_BYTES = 32;
    private static final int SEQUENCE = 0x30;
    private static final int INTEGER = 0x02;
    private static final byte[] ORDER =
            Bytes.HEX.parseHex("FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFEBAAEDCE6AF48A03BBFD25E8CD0364141");
    private static final byte[] HALF_ORDER =
            new BigInteger(1, ORDER).shiftRight(1).toByteArray();

    /** R, then S. */
    private final byte[] compact = new byte[2 * SCALAR_BYTES];

    private EcdsaSignature() {}

    /** Null unless the bytes are strict DER. */
    static @Nullable EcdsaSignature parse(byte[] der) {
        if (der.length < 8 || der.length > 72 || der[0] != SEQUENCE || der[1] != der.length - 2) {
            return null;
        }
        EcdsaSignature signature = new EcdsaSignature();
        int afterR = signature.readScalar(der, 2, 0);
        return afterR > 0 && signature.readScalar(der, afterR, SCALAR_BYTES) == der.length ? signature : null;
    }

    boolean hasLowS() {
        return Arrays.compareUnsigned(compact, SCALAR_BYTES, compact.length, HALF_ORDER, 0, SCALAR_BYTES) <= 0;
    }

    /** R and the lower of S and its negation, which verify alike. libsecp256k1 takes only the lower. */
    byte[] withLowS() {
        if (hasLowS()) {
            return compact;
        }
        byte[] low = new BigInteger(1, ORDER)
                .subtract(new BigInteger(1, compact, SCALAR_BYTES, SCALAR_BYTES))
                .toByteArray();
        return new ByteSink(compact.length)
                .bytes(compact, 0, SCALAR_BYTES)
                .bytes(new byte[SCALAR_BYTES - low.length])
                .bytes(low)
                .toBytes();
    }

    /** Gives the offset after the integer, or -1 if it is not a strictly encoded scalar. */
    private int readScalar(byte[] der, int at, int target) {
        if (der.length - at < 3 || der[at] != INTEGER) {
            return -1;
        }
        int start = at + 2;
        int end = start + der[at + 1];
        if (end <= start || end > der.length || der[start] < 0) {
            return -1;
        }
        if (der[start] == 0) {
            start++;
            if (start == end || der[start] >= 0) {
                return -1;
            }
        }
        if (end - start > SCALAR_BYTES) {
            return -1;
        }
        System.arraycopy(der, start, compact, target + SCALAR_BYTES - (end - start), end - start);
        return Arrays.compareUnsigned(compact, target, target + SCALAR_BYTES, ORDER, 0, SCALAR_BYTES) < 0 ? end : -1;
    }
}

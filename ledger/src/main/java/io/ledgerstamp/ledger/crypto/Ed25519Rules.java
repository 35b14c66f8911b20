package io.ledgerstamp.ledger.crypto;

import io.ledgerstamp.ledger.internal.ByteSink;
import io.ledgerstamp.ledger.internal.Bytes;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;

/** Checks on the encoding of Ed25519 keys and signatures, on which libraries differ. Numbers are little-endian. */
final class Ed25519Rules {
    private static final int BYTES = 32;
    private static final byte[] ORDER =
            Bytes.HEX.parseHex("EDD3F55C1A631258D69CF7A2DEF9DE1400000000000000000000000000000010");
    private static final byte[] PRIME = Bytes.HEX.parseHex("ED" + "FF".repeat(30) + "7F");
    private static final byte[] MINUS_ONE = Bytes.HEX.parseHex("EC" + "FF".repeat(30) + "7F");
    private static final byte[] ONE = Bytes.HEX.parseHex("01" + "00".repeat(31));
    private static final byte[] X509_PREFIX = Bytes.HEX.parseHex("302A300506032B6570032100");

    private Ed25519Rules() {}

    /** 64 bytes whose S is below the group order. */
    static boolean isCanonicalSignature(byte[] signature) {
        return signature.length == 2 * BYTES && isBelow(signature, BYTES, ORDER);
    }

    /**
     * False for a second encoding of a point: y not reduced, or a negative zero for x. Nodes take those, but some of our
     * libraries cannot, so all are made to refuse. No key generator gives one.
     */
    static boolean isCanonicalKey(byte[] publicKey) {
        byte[] y = Arrays.copyOfRange(publicKey, 1, 1 + BYTES);
        boolean negativeX = y[BYTES - 1] < 0;
        y[BYTES - 1] &= 0x7F;
        return isBelow(y, 0, PRIME) && !(negativeX && (Arrays.equals(y, ONE) || Arrays.equals(y, MINUS_ONE)));
    }

    /** The ledger's form of a key, as a security provider takes it. */
    static X509EncodedKeySpec keySpec(byte[] publicKey) {
        return new X509EncodedKeySpec(new ByteSink(X509_PREFIX.length + BYTES)
                .bytes(X509_PREFIX)
                .bytes(publicKey, 1, 1 + BYTES)
                .toBytes());
    }

    private static boolean isBelow(byte[] number, int at, byte[] bound) {
        for (int i = BYTES - 1; i >= 0; i--) {
            if (number[at + i] != bound[i]) {
                return (number[at + i] & 0xFF) < (bound[i] & 0xFF);
            }
        }
        return false;
    }
}

package io.ledgerstamp.ledger.crypto;

import org.jspecify.annotations.Nullable;

/** A signature scheme, which a public key's first byte tells. */
public enum KeyType {
    SECP256K1,
    ED25519;

    private static final int KEY_BYTES = 33;

    /** The type of a 33-byte key that starts with 02, 03 or ED; null for anything else. */
    public static @Nullable KeyType of(byte[] publicKey) {
        if (publicKey.length != KEY_BYTES) {
            return null;
        }
        return switch (publicKey[0] & 0xFF) {
            case 0x02, 0x03 -> SECP256K1;
            case 0xED -> ED25519;
            default -> null;
        };
    }

    /** The name in outputs: {@code secp256k1} or {@code ed25519}. */
    public String id() {
        return this == SECP256K1 ? "secp256k1" : "ed25519";
    }

    /** False for a secp256k1 signature with a high S, which anyone can make from the one with the low S. */
    public boolean isFullyCanonical(byte[] signature) {
        if (this == ED25519) {
            return Ed25519Rules.isCanonicalSignature(signature);
        }
        EcdsaSignature parsed = EcdsaSignature.parse(signature);
        return parsed != null && parsed.hasLowS();
    }
}

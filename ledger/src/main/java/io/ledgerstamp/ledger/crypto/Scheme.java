package io.ledgerstamp.ledger.crypto;

/** One library's implementation of one signature scheme. Thread-safe. */
interface Scheme {
    /** A public key, parsed once for many signatures. Thread-safe. */
    interface Key {
        /** Stands for bytes that are no point on the curve. */
        Key INVALID = (message, signature) -> false;

        /**
         * Whether this key made the signature.
         *
         * @param message the data for Ed25519, its SHA-512Half for secp256k1
         * @param signature 64 bytes, R and S, already checked to be in range; for secp256k1 with the low S
         */
        boolean verify(byte[] message, byte[] signature);
    }

    String library();

    /** Parses the ledger's 33-byte form of a key of this scheme. */
    Key parse(byte[] publicKey);
}

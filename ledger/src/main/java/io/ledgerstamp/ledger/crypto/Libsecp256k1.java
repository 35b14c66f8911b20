package io.ledgerstamp.ledger.crypto;

import fr.acinq.secp256k1.Secp256k1;
import fr.acinq.secp256k1.Secp256k1Exception;

/** secp256k1 on the library that nodes use. Making one fails if the library does not load. */
final class Libsecp256k1 implements Scheme {
    private final Secp256k1 library = Secp256k1.get();

    @Override
    public String library() {
        return "libsecp256k1";
    }

    @Override
    public Key parse(byte[] publicKey) {
        try {
            // The uncompressed form spares each verification a square root.
            byte[] uncompressed = library.pubkeyParse(publicKey);
            return (digest, signature) -> library.verify(signature, digest, uncompressed);
        } catch (Secp256k1Exception notOnTheCurve) {
            return Key.INVALID;
        }
    }
}

package io.ledgerstamp.ledger.crypto;

import java.security.Security;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/**
 * Ed25519 on BouncyCastle. It refuses keys of small order and multiplies by the cofactor, and nodes do neither. The
 * difference shows only where the key or R lies outside the prime-order subgroup, which no honest signer causes; those
 * signatures go to the JDK's verifier, which is far slower but agrees with a node.
 */
final class JavaEd25519 implements Scheme {
    private final Scheme jdk = new ProviderEd25519("the JDK", Security.getProvider("SunEC"));

    @Override
    public String library() {
        return "BouncyCastle";
    }

    @Override
    public Key parse(byte[] publicKey) {
        Ed25519.PublicPoint point = Ed25519.validatePublicKeyFullExport(publicKey, 1);
        if (point == null) {
            return jdk.parse(publicKey);
        }
        byte[] key = publicKey.clone();
        return (data, signature) -> Ed25519.validatePublicKeyFull(signature, 0)
                ? Ed25519.verify(signature, 0, point, data, 0, data.length)
                : jdk.parse(key).verify(data, signature);
    }
}

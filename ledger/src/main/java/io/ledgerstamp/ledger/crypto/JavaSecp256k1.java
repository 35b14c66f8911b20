package io.ledgerstamp.ledger.crypto;

import java.math.BigInteger;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.params.ECDomainParameters;
import org.bouncycastle.crypto.params.ECPublicKeyParameters;
import org.bouncycastle.crypto.signers.ECDSASigner;

/** secp256k1 on BouncyCastle. */
final class JavaSecp256k1 implements Scheme {
    private static final ECDomainParameters CURVE = new ECDomainParameters(CustomNamedCurves.getByName("secp256k1"));

    @Override
    public String library() {
        return "BouncyCastle";
    }

    @Override
    public Key parse(byte[] publicKey) {
        byte[] uncompressed;
        try {
            uncompressed = CURVE.getCurve().decodePoint(publicKey).getEncoded(false);
        } catch (IllegalArgumentException notOnTheCurve) {
            return Key.INVALID;
        }
        // A point keeps kilobytes of tables once it is used, so the cache holds its coordinates instead.
        return (digest, signature) -> {
            ECDSASigner signer = new ECDSASigner();
            signer.init(false, new ECPublicKeyParameters(CURVE.getCurve().decodePoint(uncompressed), CURVE));
            return signer.verifySignature(
                    digest, new BigInteger(1, signature, 0, 32), new BigInteger(1, signature, 32, 32));
        };
    }
}

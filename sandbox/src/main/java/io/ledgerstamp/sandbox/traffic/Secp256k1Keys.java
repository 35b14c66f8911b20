package io.ledgerstamp.sandbox.traffic;

import fr.acinq.secp256k1.Secp256k1;
import io.ledgerstamp.ledger.crypto.Crypto;
import io.ledgerstamp.ledger.crypto.KeyType;
import io.ledgerstamp.ledger.internal.Digests;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.params.ECDomainParameters;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.signers.ECDSASigner;
import org.bouncycastle.crypto.signers.HMacDSAKCalculator;
import org.bouncycastle.crypto.signers.StandardDSAEncoding;

/** Signs with libsecp256k1 where verification uses it, and with BouncyCastle otherwise. RFC 6979 makes them agree. */
final class Secp256k1Keys {
    private static final ECDomainParameters CURVE = new ECDomainParameters(CustomNamedCurves.getByName("secp256k1"));
    private static final boolean NATIVE =
            Crypto.configured().library(KeyType.SECP256K1).equals("libsecp256k1");

    private Secp256k1Keys() {}

    static byte[] publicKey(byte[] secret) {
        return NATIVE
                ? Secp256k1.get().pubKeyCompress(Secp256k1.get().pubkeyCreate(secret))
                : CURVE.getG().multiply(new BigInteger(1, secret)).getEncoded(true);
    }

    /** DER with the low S. */
    static byte[] sign(byte[] secret, byte[] data) {
        byte[] digest = Digests.sha512Half(data);
        BigInteger[] rs = NATIVE ? signNatively(secret, digest) : signInJava(secret, digest);
        try {
            return StandardDSAEncoding.INSTANCE.encode(
                    CURVE.getN(), rs[0], rs[1].min(CURVE.getN().subtract(rs[1])));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static BigInteger[] signNatively(byte[] secret, byte[] digest) {
        byte[] compact = Secp256k1.get().sign(digest, secret);
        return new BigInteger[] {new BigInteger(1, compact, 0, 32), new BigInteger(1, compact, 32, 32)};
    }

    private static BigInteger[] signInJava(byte[] secret, byte[] digest) {
        ECDSASigner signer = new ECDSASigner(new HMacDSAKCalculator(new SHA256Digest()));
        signer.init(true, new ECPrivateKeyParameters(new BigInteger(1, secret), CURVE));
        return signer.generateSignature(digest);
    }
}

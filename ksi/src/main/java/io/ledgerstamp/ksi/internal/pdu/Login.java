package io.ledgerstamp.ksi.internal.pdu;

import io.ledgerstamp.ksi.HashAlgorithm;
import java.security.GeneralSecurityException;
import java.util.Map;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** A login id with the key and the algorithm of its HMAC. Not a record, whose {@code toString} would be a risk. */
public final class Login {
    private static final Map<HashAlgorithm, String> HMACS = Map.of(
            HashAlgorithm.SHA_256, "HmacSHA256",
            HashAlgorithm.SHA_384, "HmacSHA384",
            HashAlgorithm.SHA_512, "HmacSHA512",
            HashAlgorithm.SHA3_224, "HmacSHA3-224",
            HashAlgorithm.SHA3_256, "HmacSHA3-256",
            HashAlgorithm.SHA3_384, "HmacSHA3-384",
            HashAlgorithm.SHA3_512, "HmacSHA3-512");

    private final String user;
    private final SecretKeySpec key;
    private final HashAlgorithm algorithm;

    public Login(String user, byte[] key, HashAlgorithm algorithm) {
        this.user = user;
        this.algorithm = requireSupported(algorithm);
        this.key = new SecretKeySpec(key, HMACS.get(algorithm));
    }

    public static boolean supports(HashAlgorithm algorithm) {
        return HMACS.containsKey(algorithm);
    }

    public static HashAlgorithm requireSupported(HashAlgorithm algorithm) {
        if (!supports(algorithm)) {
            throw new IllegalArgumentException("expected SHA-256, SHA-384, SHA-512 or a SHA3 algorithm for the HMAC");
        }
        return algorithm;
    }

    String user() {
        return user;
    }

    HashAlgorithm algorithm() {
        return algorithm;
    }

    /** The HMAC of a whole PDU, whose last bytes are the place of that very digest and are left out. */
    byte[] hmac(byte[] pdu) {
        try {
            Mac mac = Mac.getInstance(key.getAlgorithm());
            mac.init(key);
            mac.update(pdu, 0, pdu.length - algorithm.digestLength());
            return mac.doFinal();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java runtime has no " + key.getAlgorithm(), e);
        }
    }
}

package io.ledgerstamp.ledger.internal;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import org.bouncycastle.crypto.digests.RIPEMD160Digest;

/** The ledger's hash functions. Each thread keeps its own digests, since looking one up costs as much as using it. */
public final class Digests {
    private static final ThreadLocal<MessageDigest> SHA_256 = ThreadLocal.withInitial(() -> digest("SHA-256"));
    private static final ThreadLocal<MessageDigest> SHA_512 = ThreadLocal.withInitial(() -> digest("SHA-512"));

    private Digests() {}

    public static byte[] sha256(byte[] data) {
        return SHA_256.get().digest(data);
    }

    public static byte[] sha512Half(byte[] data) {
        return Arrays.copyOf(SHA_512.get().digest(data), 32);
    }

    /** SHA-512Half of a four-byte prefix and the data. */
    public static byte[] sha512Half(int prefix, byte[] data) {
        MessageDigest digest = SHA_512.get();
        digest.update(ByteBuffer.allocate(4).putInt(prefix).array());
        return Arrays.copyOf(digest.digest(data), 32);
    }

    public static byte[] ripemd160(byte[] data) {
        RIPEMD160Digest digest = new RIPEMD160Digest();
        digest.update(data, 0, data.length);
        byte[] hash = new byte[digest.getDigestSize()];
        digest.doFinal(hash, 0);
        return hash;
    }

    private static MessageDigest digest(String algorithm) {
        try {
            return MessageDigest.getInstance(algorithm);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("This Java runtime has no " + algorithm, e);
        }
    }
}

package io.ledgerstamp.ksi;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Locale;
import java.util.Optional;
import org.bouncycastle.jcajce.provider.digest.RIPEMD160;
import org.bouncycastle.jcajce.provider.digest.SM3;

/** The hash algorithms that KSI has assigned an id to. */
public enum HashAlgorithm {
    SHA_1(0x00, "SHA-1", 20),
    SHA_256(0x01, "SHA-256", 32),
    RIPEMD_160(0x02, "RIPEMD-160", 20),
    SHA_384(0x04, "SHA-384", 48),
    SHA_512(0x05, "SHA-512", 64),
    SHA3_224(0x07, "SHA3-224", 28),
    SHA3_256(0x08, "SHA3-256", 32),
    SHA3_384(0x09, "SHA3-384", 48),
    SHA3_512(0x0A, "SHA3-512", 64),
    SM_3(0x0B, "SM3", 32);

    /** 2016-07-01T00:00:00Z. */
    private static final long SHA_1_DEPRECATED_FROM = 1_467_331_200L;

    private static final HashAlgorithm[] ALL = values();

    private final int id;
    private final String standardName;
    private final int digestLength;

    HashAlgorithm(int id, String standardName, int digestLength) {
        this.id = id;
        this.standardName = standardName;
        this.digestLength = digestLength;
    }

    public static Optional<HashAlgorithm> byId(int id) {
        for (HashAlgorithm algorithm : ALL) {
            if (algorithm.id == id) {
                return Optional.of(algorithm);
            }
        }
        return Optional.empty();
    }

    /** Finds an algorithm by a name such as {@code SHA-256}, {@code sha256} or {@code SHA2-256}. */
    public static Optional<HashAlgorithm> byName(String name) {
        String wanted = squeeze(name.toUpperCase(Locale.ROOT).replace("SHA2-", "SHA-"));
        for (HashAlgorithm algorithm : ALL) {
            if (squeeze(algorithm.standardName).equals(wanted)) {
                return Optional.of(algorithm);
            }
        }
        return Optional.empty();
    }

    private static String squeeze(String name) {
        return name.replace("-", "").replace("_", "");
    }

    /** The first byte of an imprint. */
    public int id() {
        return id;
    }

    public int digestLength() {
        return digestLength;
    }

    /** Whether the algorithm is unfit for new signatures and HMACs. */
    public boolean isDeprecated() {
        return this == SHA_1;
    }

    /** Whether the algorithm was already deprecated at this Unix time. */
    boolean isDeprecatedAt(long time) {
        return isDeprecated() && Long.compareUnsigned(time, SHA_1_DEPRECATED_FROM) >= 0;
    }

    /** Hashes the parts as one message. */
    public Imprint hash(byte[]... parts) {
        MessageDigest digest = newDigest();
        for (byte[] part : parts) {
            digest.update(part);
        }
        return Imprint.of(this, digest.digest());
    }

    /** Hashes the stream to its end, and leaves it open. */
    public Imprint hash(InputStream in) throws IOException {
        MessageDigest digest = newDigest();
        in.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
        return Imprint.of(this, digest.digest());
    }

    MessageDigest newDigest() {
        try {
            return switch (this) {
                case RIPEMD_160 -> new RIPEMD160.Digest();
                case SM_3 -> new SM3.Digest();
                default -> MessageDigest.getInstance(standardName);
            };
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("this Java runtime has no " + standardName, e);
        }
    }

    /** The standard name, such as {@code SHA-256}. */
    @Override
    public String toString() {
        return standardName;
    }
}

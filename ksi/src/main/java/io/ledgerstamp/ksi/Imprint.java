package io.ledgerstamp.ksi;

import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** A digest that knows its algorithm. Encoded, it is the algorithm's id followed by the digest. */
public final class Imprint implements Sibling {
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private final HashAlgorithm algorithm;
    private final byte[] bytes;

    private Imprint(HashAlgorithm algorithm, byte[] source, int digestOffset) {
        int length = source.length - digestOffset;
        if (length != algorithm.digestLength()) {
            throw new KsiFormatException(
                    "a " + algorithm + " digest has " + algorithm.digestLength() + " bytes, not " + length);
        }
        this.algorithm = algorithm;
        this.bytes = new byte[1 + length];
        bytes[0] = (byte) algorithm.id();
        System.arraycopy(source, digestOffset, bytes, 1, length);
    }

    /** Wraps a digest that is already computed. {@link HashAlgorithm#hash(byte[]...)} computes one. */
    public static Imprint of(HashAlgorithm algorithm, byte[] digest) {
        return new Imprint(algorithm, digest, 0);
    }

    /** Reads an algorithm byte and its digest. */
    public static Imprint parse(byte[] imprint) {
        if (imprint.length == 0) {
            throw new KsiFormatException("an imprint cannot be empty");
        }
        int id = imprint[0] & 0xFF;
        HashAlgorithm algorithm =
                HashAlgorithm.byId(id).orElseThrow(() -> new KsiFormatException("unknown hash algorithm " + id));
        return new Imprint(algorithm, imprint, 1);
    }

    /** Reads an imprint in hex, a bare SHA-256 digest in hex, or {@code ALGORITHM:hex}, in either case. */
    public static Imprint parse(String text) {
        int colon = text.indexOf(':');
        byte[] value;
        try {
            value = HEX.parseHex(text.substring(colon + 1).strip());
        } catch (IllegalArgumentException e) {
            throw new KsiFormatException("a hash is written as pairs of hex digits", e);
        }
        if (colon >= 0) {
            String name = text.substring(0, colon).strip();
            return of(
                    HashAlgorithm.byName(name)
                            .orElseThrow(() -> new KsiFormatException("unknown hash algorithm '" + name + "'")),
                    value);
        }
        // Every imprint has an odd length, so a bare digest cannot be mistaken for one.
        return value.length == HashAlgorithm.SHA_256.digestLength() ? of(HashAlgorithm.SHA_256, value) : parse(value);
    }

    public HashAlgorithm algorithm() {
        return algorithm;
    }

    /** The digest without the algorithm byte. */
    public byte[] digest() {
        return Arrays.copyOfRange(bytes, 1, bytes.length);
    }

    /** The algorithm byte and the digest. */
    @Override
    public byte[] toBytes() {
        return bytes.clone();
    }

    /** The algorithm byte and the digest, in upper-case hex. */
    public String toHex() {
        return HEX.formatHex(bytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Imprint that && Arrays.equals(bytes, that.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    /** {@code SHA-256:hex}, the form that Guardtime's {@code ksi} tool takes. */
    @Override
    public String toString() {
        return algorithm + ":" + HEX.formatHex(bytes, 1, bytes.length);
    }
}

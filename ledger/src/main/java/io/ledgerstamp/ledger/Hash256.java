package io.ledgerstamp.ledger;

import io.ledgerstamp.ledger.internal.ByteSink;
import io.ledgerstamp.ledger.internal.Bytes;
import io.ledgerstamp.ledger.internal.Digests;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** 32 bytes: a transaction's or ledger's hash, or a ledger object's key. Ordered as unsigned bytes. Immutable. */
public final class Hash256 implements Comparable<Hash256> {
    public static final int BYTES = 32;
    public static final Hash256 ZERO = new Hash256(new byte[BYTES]);

    private final byte[] bytes;

    private Hash256(byte[] bytes) {
        this.bytes = bytes;
    }

    public static Hash256 of(byte[] bytes) {
        return read(Bytes.requireLength(bytes, BYTES, "a hash"), 0);
    }

    /** The 32 bytes at {@code offset}. */
    public static Hash256 read(byte[] bytes, int offset) {
        Objects.checkFromIndexSize(offset, BYTES, bytes.length);
        return new Hash256(Arrays.copyOfRange(bytes, offset, offset + BYTES));
    }

    /** Reads 64 hex digits of either case. */
    public static Hash256 parse(String hex) {
        return new Hash256(Bytes.parseHex(hex, BYTES, "a hash"));
    }

    /** The first half of the SHA-512 of a four-byte prefix and the data, as the ledger hashes nearly everything. */
    public static Hash256 sha512Half(int prefix, byte[] data) {
        return new Hash256(Digests.sha512Half(prefix, data));
    }

    public byte[] bytes() {
        return bytes.clone();
    }

    @Override
    public int compareTo(Hash256 other) {
        return Arrays.compareUnsigned(bytes, other.bytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Hash256 hash && Arrays.equals(bytes, hash.bytes);
    }

    @Override
    public int hashCode() {
        // The keys of one order book, or of one account's NFT pages, differ only at their ends.
        return Bytes.int32(bytes, 0) ^ Bytes.int32(bytes, BYTES - 8) ^ Bytes.int32(bytes, BYTES - 4);
    }

    /** Upper-case hex. */
    @Override
    public String toString() {
        return new ByteSink(2 * BYTES).hex(bytes, 0, BYTES).toAscii();
    }
}

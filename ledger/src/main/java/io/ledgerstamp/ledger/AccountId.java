package io.ledgerstamp.ledger;

import io.ledgerstamp.ledger.internal.Base58;
import io.ledgerstamp.ledger.internal.Bytes;
import io.ledgerstamp.ledger.internal.Digests;
import io.ledgerstamp.ledger.internal.Memo;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An account: 20 bytes, shown as an address that starts with {@code r}. Ordered as unsigned bytes. Immutable. */
public final class AccountId implements Comparable<AccountId> {
    public static final int BYTES = 20;

    /** The account of pseudo-transactions, {@code rrrrrrrrrrrrrrrrrrrrrhoLvTp}. */
    public static final AccountId ZERO = new AccountId(new byte[BYTES]);

    private static final int CHECKSUM_BYTES = 4;
    private static final int MAX_ADDRESS_LENGTH = 35;

    private static final int KEY_BYTES = 33;

    // A few accounts are in most transactions, and each record names them several times.
    private static final Memo<String> ADDRESSES = new Memo<>(account -> Base58.withChecksum(0, account));
    private static final Memo<AccountId> OF_KEYS = new Memo<>(AccountId::hashOf);

    private final byte[] bytes;

    private AccountId(byte[] bytes) {
        this.bytes = bytes;
    }

    public static AccountId of(byte[] bytes) {
        return read(Bytes.requireLength(bytes, BYTES, "an account"), 0);
    }

    /** The 20 bytes at {@code offset}. */
    public static AccountId read(byte[] bytes, int offset) {
        Objects.checkFromIndexSize(offset, BYTES, bytes.length);
        return new AccountId(Arrays.copyOfRange(bytes, offset, offset + BYTES));
    }

    /** The account whose master key this is. */
    public static AccountId ofPublicKey(byte[] publicKey) {
        return publicKey.length == KEY_BYTES ? OF_KEYS.of(publicKey) : hashOf(publicKey);
    }

    private static AccountId hashOf(byte[] publicKey) {
        return new AccountId(Digests.ripemd160(Digests.sha256(publicKey)));
    }

    /** Reads an address. Throws IllegalArgumentException if it is not a classic address with a correct checksum. */
    public static AccountId parse(String address) {
        byte[] decoded = address.length() > MAX_ADDRESS_LENGTH ? null : Base58.decode(address, BYTES + CHECKSUM_BYTES);
        AccountId account = decoded == null ? null : read(decoded, 0);
        if (account == null || !account.address().equals(address)) {
            throw new IllegalArgumentException("is not an account address, or has a wrong checksum");
        }
        return account;
    }

    public byte[] bytes() {
        return bytes.clone();
    }

    public String address() {
        return ADDRESSES.of(bytes);
    }

    @Override
    public int compareTo(AccountId other) {
        return Arrays.compareUnsigned(bytes, other.bytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof AccountId account && Arrays.equals(bytes, account.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    @Override
    public String toString() {
        return address();
    }
}

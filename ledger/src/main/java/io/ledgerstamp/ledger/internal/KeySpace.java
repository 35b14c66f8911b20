package io.ledgerstamp.ledger.internal;

import io.ledgerstamp.ledger.AccountId;
import io.ledgerstamp.ledger.Currency;
import io.ledgerstamp.ledger.Hash256;
import java.nio.ByteBuffer;

/** The ledger derives an object's key by hashing a letter for its kind, then the values that identify it. */
public enum KeySpace {
    ACCOUNT('a'),
    TRUST_LINE('r'),
    OFFER('o'),
    OWNER_DIRECTORY('O'),
    BOOK_DIRECTORY('B'),
    ESCROW('u'),
    TICKET('T'),
    SIGNER_LIST('S'),
    PAYMENT_CHANNEL('x'),
    CHECK('C'),
    DEPOSIT_PREAUTH('p'),
    NFT_OFFER('q'),
    AMENDMENTS('f'),
    FEE_SETTINGS('e'),
    NEGATIVE_UNL('N'),
    // The XRP Ledger's.
    AMM('A'),
    DID('I'),
    ORACLE('R'),
    MPT_ISSUANCE('~'),
    MPT_HOLDING('t'),
    CREDENTIAL('D'),
    PERMISSIONED_DOMAIN('m'),
    DELEGATE('E'),
    VAULT('V'),
    LOAN_BROKER('l'),
    // Xahau's, which reuse some of those letters.
    HOOK('H'),
    HOOK_DEFINITION('D'),
    EMITTED_TRANSACTION('E'),
    URI_TOKEN('U'),
    UNL_REPORT('R');

    private final char letter;

    KeySpace(char letter) {
        this.letter = letter;
    }

    public Hash256 key(byte[]... parts) {
        ByteSink data = new ByteSink(96).int16(letter);
        for (byte[] part : parts) {
            data.bytes(part);
        }
        return Hash256.of(Digests.sha512Half(data.toBytes()));
    }

    /** The key of a trust line, which is the same from either end. */
    public static Hash256 trustLine(AccountId one, AccountId other, Currency currency) {
        return one.compareTo(other) <= 0
                ? TRUST_LINE.key(one.bytes(), other.bytes(), currency.bytes())
                : TRUST_LINE.key(other.bytes(), one.bytes(), currency.bytes());
    }

    /** A sequence number as a part of a key. */
    public static byte[] uint32(long value) {
        return ByteBuffer.allocate(4).putInt((int) value).array();
    }
}

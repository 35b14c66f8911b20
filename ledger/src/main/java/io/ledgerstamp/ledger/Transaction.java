package io.ledgerstamp.ledger;

import io.ledgerstamp.ledger.internal.FieldIds;
import io.ledgerstamp.ledger.internal.HashPrefix;
import java.util.Objects;

/** A transaction that is well encoded and has the fields that all must have. Its signatures are not yet judged. */
public final class Transaction {
    private static final int[] REQUIRED = {
        FieldIds.TRANSACTION_TYPE, FieldIds.SEQUENCE, FieldIds.FEE, FieldIds.SIGNING_PUB_KEY, FieldIds.ACCOUNT
    };

    private final Definitions definitions;
    private final byte[] blob;
    private final StObject fields;
    private final Hash256 hash;
    private final int typeCode;
    private final AccountId account;

    private Transaction(Definitions definitions, byte[] blob, StObject fields) {
        this.definitions = definitions;
        this.blob = blob;
        this.fields = fields;
        hash = hashOf(blob);
        typeCode = (int) fields.uint(FieldIds.TRANSACTION_TYPE, 0);
        account = Objects.requireNonNull(fields.account(FieldIds.ACCOUNT));
    }

    /** Parses a blob, which is not copied and must not change afterwards. */
    public static Transaction parse(Definitions definitions, byte[] blob) throws LedgerFormatException {
        StObject fields = StObject.parse(blob);
        for (int id : REQUIRED) {
            if (!fields.has(id)) {
                throw new LedgerFormatException(
                        Reason.MISSING_FIELD,
                        "the transaction has no " + definitions.field(id).name());
            }
        }
        return new Transaction(definitions, blob, fields);
    }

    /** The hash by which the ledger knows these bytes. */
    public static Hash256 hashOf(byte[] blob) {
        return Hash256.sha512Half(HashPrefix.TRANSACTION_ID, blob);
    }

    public Definitions definitions() {
        return definitions;
    }

    /** The bytes as they arrived, with their signatures. Not a copy: do not change them. */
    public byte[] blob() {
        return blob;
    }

    public StObject fields() {
        return fields;
    }

    public Hash256 hash() {
        return hash;
    }

    public int typeCode() {
        return typeCode;
    }

    /** Such as {@code Payment}; for an unknown type, its code in decimal. */
    public String type() {
        return definitions.transactionTypes().nameOrCode(typeCode);
    }

    public AccountId account() {
        return account;
    }

    public int flags() {
        return (int) fields.uint(FieldIds.FLAGS, 0);
    }

    /** The Sequence, or the TicketSequence where a ticket stands in for it. */
    public long sequenceOrTicket() {
        long sequence = fields.uint(FieldIds.SEQUENCE, 0);
        return sequence == 0 ? fields.uint(FieldIds.TICKET_SEQUENCE, 0) : sequence;
    }
}

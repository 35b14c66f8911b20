package io.ledgerstamp.ledger;

import io.ledgerstamp.ledger.internal.FieldIds;
import io.ledgerstamp.ledger.internal.MetadataNote;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a transaction did to the ledger. Nobody signs metadata: it is as trustworthy as its source. */
public final class Metadata {
    private final StObject fields;
    private final long transactionIndex;
    private final int resultCode;
    private final List<StObject> nodes;
    private final List<AffectedKeylet> keylets;

    private Metadata(StObject fields) throws LedgerFormatException {
        this.fields = fields;
        transactionIndex = required(fields.uint(FieldIds.TRANSACTION_INDEX), "TransactionIndex");
        resultCode = required(fields.uint(FieldIds.TRANSACTION_RESULT), "TransactionResult")
                .intValue();
        if (!fields.has(FieldIds.AFFECTED_NODES)) {
            throw bad("AffectedNodes is missing");
        }
        List<AffectedKeylet> affected = new ArrayList<>();
        nodes = fields.array(FieldIds.AFFECTED_NODES);
        for (StObject node : nodes) {
            long type = required(node.uint(FieldIds.LEDGER_ENTRY_TYPE), "an affected node's LedgerEntryType");
            Hash256 key = required(node.hash(FieldIds.LEDGER_INDEX), "an affected node's LedgerIndex");
            if (type == Keylet.ANY_TYPE) {
                throw bad("an affected node's LedgerEntryType is 0");
            }
            affected.add(new AffectedKeylet(new Keylet((int) type, key), action(node)));
        }
        keylets = Collections.unmodifiableList(affected);
    }

    /**
     * Parses a blob, which is not copied and must not change afterwards.
     *
     * @throws LedgerFormatException with {@link Reason#BAD_METADATA}, whatever the fault
     */
    public static Metadata parse(byte[] blob) throws LedgerFormatException {
        Optional<String> noted = MetadataNote.reasonIn(blob);
        if (noted.isPresent()) {
            throw bad(noted.get());
        }
        try {
            return new Metadata(StObject.parse(blob));
        } catch (LedgerFormatException e) {
            throw bad("in the metadata, " + e.getMessage());
        }
    }

    public StObject fields() {
        return fields;
    }

    /** The transaction's place in its ledger's order of execution. An unsigned 32-bit number. */
    public long transactionIndex() {
        return transactionIndex;
    }

    /** The result, which {@link Definitions#results()} names. */
    public int resultCode() {
        return resultCode;
    }

    /** Whether the result is {@code tesSUCCESS}. */
    public boolean succeeded() {
        return resultCode == 0;
    }

    /** The elements of AffectedNodes. */
    public List<StObject> nodes() {
        return nodes;
    }

    /** One for each affected node, in the metadata's order. */
    public List<AffectedKeylet> keylets() {
        return keylets;
    }

    private static AffectedKeylet.Action action(StObject node) throws LedgerFormatException {
        return switch (node.id()) {
            case FieldIds.CREATED_NODE -> AffectedKeylet.Action.CREATED;
            case FieldIds.MODIFIED_NODE -> AffectedKeylet.Action.MODIFIED;
            case FieldIds.DELETED_NODE -> AffectedKeylet.Action.DELETED;
            default -> throw bad("an affected node is not a CreatedNode, ModifiedNode or DeletedNode");
        };
    }

    private static <T> T required(@Nullable T value, String name) throws LedgerFormatException {
        if (value == null) {
            throw bad(name + " is missing");
        }
        return value;
    }

    private static LedgerFormatException bad(String message) {
        return new LedgerFormatException(Reason.BAD_METADATA, message);
    }
}

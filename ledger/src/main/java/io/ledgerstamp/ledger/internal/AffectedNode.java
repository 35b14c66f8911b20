package io.ledgerstamp.ledger.internal;

import io.ledgerstamp.ledger.AffectedKeylet;
import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.LedgerFormatException;
import io.ledgerstamp.ledger.Metadata;
import io.ledgerstamp.ledger.Reason;
import io.ledgerstamp.ledger.StObject;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What metadata says of one ledger object.
 *
 * @param type the name of its type
 * @param fields as the transaction left them. A new object lacks those that are zero, and one that was only threaded
 *     to the transaction has none
 * @param previous the earlier values of those that changed; null if none did
 */
public record AffectedNode(
        String type,
        AffectedKeylet change,
        StObject fields,
        @Nullable StObject previous) {
    private static final StObject NO_FIELDS = noFields();

    public static List<AffectedNode> allIn(Definitions definitions, Metadata metadata) {
        List<AffectedNode> nodes = new ArrayList<>();
        for (StObject node : metadata.nodes()) {
            AffectedKeylet change = metadata.keylets().get(nodes.size());
            StObject fields =
                    node.object(node.id() == FieldIds.CREATED_NODE ? FieldIds.NEW_FIELDS : FieldIds.FINAL_FIELDS);
            nodes.add(new AffectedNode(
                    definitions.ledgerEntryTypes().nameOrCode(change.keylet().type()),
                    change,
                    fields == null ? NO_FIELDS : fields,
                    node.object(FieldIds.PREVIOUS_FIELDS)));
        }
        return nodes;
    }

    public boolean isCreated() {
        return change.action() == AffectedKeylet.Action.CREATED;
    }

    public boolean isDeleted() {
        return change.action() == AffectedKeylet.Action.DELETED;
    }

    /** Whether the field had another value before. */
    public boolean changed(int fieldId) {
        return previous != null && previous.has(fieldId);
    }

    /** The fields that hold this one's value from before the transaction. */
    public StObject before(int fieldId) {
        if (isCreated()) {
            return NO_FIELDS;
        }
        return previous != null && previous.has(fieldId) ? previous : fields;
    }

    /** Fails for a value that this object must have. */
    public <T> T require(@Nullable T value, String name) throws LedgerFormatException {
        if (value == null) {
            throw fault("lacks " + name);
        }
        return value;
    }

    public LedgerFormatException fault(String problem) {
        return new LedgerFormatException(
                Reason.BAD_METADATA,
                "in the metadata, the " + type + " " + change.keylet().key() + " " + problem);
    }

    private static StObject noFields() {
        try {
            return StObject.parse(new byte[0]);
        } catch (LedgerFormatException e) {
            throw new IllegalStateException("No bytes are an object with no fields", e);
        }
    }
}

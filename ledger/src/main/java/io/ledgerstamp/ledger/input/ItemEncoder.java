package io.ledgerstamp.ledger.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ledgerstamp.ledger.AccountId;
import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.Field;
import io.ledgerstamp.ledger.FieldType;
import io.ledgerstamp.ledger.Hash256;
import io.ledgerstamp.ledger.LedgerFormatException;
import io.ledgerstamp.ledger.Reason;
import io.ledgerstamp.ledger.StObject;
import io.ledgerstamp.ledger.Transaction;
import io.ledgerstamp.ledger.internal.FieldIds;
import io.ledgerstamp.ledger.json.LedgerJson;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Turns the JSON that an {@link Item} gathered into bytes, or holds it against the bytes beside it. Thread-safe. */
final class ItemEncoder {
    private final Definitions definitions;
    private final LedgerJson codec;

    ItemEncoder(Definitions definitions) {
        this.definitions = definitions;
        codec = new LedgerJson(definitions);
    }

    byte[] transaction(ObjectNode fields, List<Hash256> statedHashes) throws Unreadable {
        try {
            byte[] bytes = codec.toBinary(fields);
            if (AccountId.ZERO.address().equals(fields.path("Account").textValue())
                    && !statedHashes.contains(Transaction.hashOf(bytes))) {
                // Some servers print the zero account for a pseudo-transaction whose Account has no bytes at all.
                byte[] emptied = codec.toBinary(fields.deepCopy().put("Account", ""));
                return statedHashes.contains(Transaction.hashOf(emptied)) ? emptied : bytes;
            }
            return bytes;
        } catch (LedgerFormatException e) {
            throw new Unreadable(e.reason(), e.getMessage());
        }
    }

    byte[] metadata(JsonNode json) throws Unreadable {
        try {
            return codec.toBinary(json);
        } catch (LedgerFormatException e) {
            throw new Unreadable(Reason.BAD_METADATA, "in the metadata, " + e.getMessage());
        }
    }

    /** People read the JSON, so a signed one that says something else must not pass on the strength of the blob. */
    void requireAgreement(ObjectNode fields, byte[] blob) throws Unreadable {
        if (!fields.has("TxnSignature") && !fields.has("Signers")) {
            return;
        }
        byte[] encoded;
        try {
            encoded = codec.toBinary(fields);
        } catch (LedgerFormatException notAsAWhole) {
            requireKnownFieldsAgree(fields, blob);
            return;
        }
        if (!Arrays.equals(encoded, blob)) {
            throw new Unreadable(
                    Reason.HASH_MISMATCH,
                    "the JSON hashes to " + Transaction.hashOf(encoded) + ", but the blob beside it to "
                            + Transaction.hashOf(blob));
        }
    }

    /** A blob needs no names, so it stays readable after an amendment that the definitions lack. */
    private void requireKnownFieldsAgree(ObjectNode fields, byte[] blob) throws Unreadable {
        try {
            StObject object = StObject.parse(blob);
            for (Map.Entry<String, JsonNode> property : fields.properties()) {
                String name = property.getKey();
                Optional<Field> field = definitions.field(name.equals("DeliverMax") ? "Amount" : name);
                if (field.isPresent()
                        && !property.getValue().isNull()
                        && differs(field.get(), property.getValue(), object)) {
                    throw new Unreadable(Reason.HASH_MISMATCH, "the JSON and the blob beside it differ in " + name);
                }
            }
        } catch (LedgerFormatException e) {
            throw new Unreadable(e.reason(), e.getMessage());
        }
    }

    private boolean differs(Field field, JsonNode value, StObject object) throws LedgerFormatException {
        byte[] alone;
        try {
            alone = codec.toBinary(JsonNodeFactory.instance.objectNode().set(field.name(), value));
        } catch (LedgerFormatException e) {
            if (mayHoldNewNames(field)) {
                return !object.has(field.id());
            }
            throw e;
        }
        return !Arrays.equals(StObject.parse(alone).value(field.id()), object.value(field.id()));
    }

    private static boolean mayHoldNewNames(Field field) {
        return field.id() == FieldIds.TRANSACTION_TYPE
                || field.type() == FieldType.OBJECT
                || field.type() == FieldType.ARRAY;
    }
}

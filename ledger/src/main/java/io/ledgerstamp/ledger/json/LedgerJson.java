package io.ledgerstamp.ledger.json;

import com.fasterxml.jackson.databind.JsonNode;
import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.LedgerFormatException;
import io.ledgerstamp.ledger.StObject;

/**
 * Converts between a serialized object and the JSON that a node gives for it. Binary to JSON and back gives the same
 * bytes. Thread-safe.
 */
public final class LedgerJson {
    private final Definitions definitions;
    private final Notation notation;

    public LedgerJson(Definitions definitions) {
        this.definitions = definitions;
        notation = new Notation(definitions);
    }

    /** Compact ASCII JSON with the fields in binary order. Unknown fields are named by their codes. */
    public String toJson(byte[] object) throws LedgerFormatException {
        return toJson(StObject.parse(object));
    }

    /** As {@link #toJson(byte[])}, for an object that is already parsed. */
    public String toJson(StObject object) {
        return JsonWriter.write(definitions, notation, object);
    }

    /**
     * The canonical bytes of a JSON object. Keys that start in lower case, such as {@code hash} and {@code date}, are a
     * node's additions and are skipped. A Payment's {@code DeliverMax} is read as its {@code Amount}.
     */
    public byte[] toBinary(JsonNode object) throws LedgerFormatException {
        return JsonEncoder.encode(definitions, notation, object);
    }
}

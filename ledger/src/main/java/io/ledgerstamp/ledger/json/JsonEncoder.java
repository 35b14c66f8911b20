package io.ledgerstamp.ledger.json;

import com.fasterxml.jackson.databind.JsonNode;
import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.Field;
import io.ledgerstamp.ledger.FieldType;
import io.ledgerstamp.ledger.LedgerFormatException;
import io.ledgerstamp.ledger.Reason;
import io.ledgerstamp.ledger.StObject;
import io.ledgerstamp.ledger.internal.ByteSink;
import io.ledgerstamp.ledger.internal.FieldIds;
import io.ledgerstamp.ledger.internal.Walker;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Encodes one JSON object: finds its fields, puts them in order, and says where a value does not fit. */
final class JsonEncoder {
    /** A key that does not look like a field's name could be anyone's text, so it is not repeated. */
    private static final Pattern QUOTABLE_KEY = Pattern.compile("[A-Z][A-Za-z0-9_]{0,63}");

    private final Definitions definitions;
    private final ByteSink out = new ByteSink(512);
    private final ValueEncoder values;
    private final Deque<String> path = new ArrayDeque<>();

    private record Member(Field field, JsonNode value) {}

    private JsonEncoder(Definitions definitions, Notation notation) {
        this.definitions = definitions;
        values = new ValueEncoder(definitions.network(), notation, out);
    }

    static byte[] encode(Definitions definitions, Notation notation, JsonNode object) throws LedgerFormatException {
        JsonEncoder encoder = new JsonEncoder(definitions, notation);
        for (Member member : encoder.members(object)) {
            encoder.write(member);
        }
        return encoder.out.toBytes();
    }

    private Collection<Member> members(JsonNode object) throws LedgerFormatException {
        if (!object.isObject()) {
            throw error(Reason.BAD_JSON, "must be an object");
        }
        Map<Integer, Member> members = new TreeMap<>();
        for (Map.Entry<String, JsonNode> property : object.properties()) {
            String key = property.getKey();
            if (key.isEmpty() || !Character.isLowerCase(key.charAt(0))) {
                Member member = new Member(field(key, object), property.getValue());
                Member other = members.put(member.field().id(), member);
                if (other != null && !other.equals(member)) {
                    throw error(
                            Reason.BAD_JSON,
                            "gives two values for " + member.field().name());
                }
            }
        }
        return members.values();
    }

    private Field field(String key, JsonNode object) throws LedgerFormatException {
        if (key.equals("DeliverMax") && object.path("TransactionType").asText().equals("Payment")) {
            return definitions.field(FieldIds.AMOUNT);
        }
        Optional<Field> field = definitions.field(key);
        if (field.isEmpty()) {
            String named = QUOTABLE_KEY.matcher(key).matches() ? "the field " + key : "a field";
            throw error(
                    Reason.BAD_JSON,
                    "has " + named + ", which is not known on "
                            + definitions.network().id());
        }
        return field.get();
    }

    private void write(Member member) throws LedgerFormatException {
        Field field = member.field();
        path.addLast(field.name());
        if (path.size() > Walker.MAX_DEPTH) {
            throw error(Reason.TOO_DEEP, "is nested deeper than " + Walker.MAX_DEPTH + " levels");
        }
        out.header(field.id());
        switch (field.type()) {
            case OBJECT -> object(member.value());
            case ARRAY -> array(member.value());
            default -> value(field, member.value());
        }
        if (out.size() > StObject.MAX_BYTES) {
            throw error(Reason.TOO_LARGE, "takes the object past the limit of " + StObject.MAX_BYTES + " bytes");
        }
        path.removeLast();
    }

    private void object(JsonNode object) throws LedgerFormatException {
        for (Member member : members(object)) {
            write(member);
        }
        out.header(FieldIds.OBJECT_END);
    }

    private void array(JsonNode array) throws LedgerFormatException {
        if (!array.isArray()) {
            throw error(Reason.BAD_JSON, "must be an array");
        }
        for (JsonNode element : array) {
            List<Member> wrapped = element.isObject() ? List.copyOf(members(element)) : List.of();
            if (wrapped.size() != 1 || wrapped.get(0).field().type() != FieldType.OBJECT) {
                throw error(Reason.BAD_JSON, "must hold objects that each wrap one named object");
            }
            write(wrapped.get(0));
        }
        out.header(FieldIds.ARRAY_END);
    }

    private void value(Field field, JsonNode value) throws LedgerFormatException {
        try {
            values.write(field, value);
        } catch (NumberFormatException | ArithmeticException e) {
            // The runtime's messages quote the value.
            throw error(Reason.BAD_JSON, "is not a number that its type can hold");
        } catch (IllegalArgumentException e) {
            throw error(Reason.BAD_JSON, String.valueOf(e.getMessage()));
        }
    }

    private LedgerFormatException error(Reason reason, String problem) {
        return new LedgerFormatException(
                reason, (path.isEmpty() ? "the JSON" : String.join(".", path)) + " " + problem);
    }
}

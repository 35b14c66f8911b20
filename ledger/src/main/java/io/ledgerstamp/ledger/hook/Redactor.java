package io.ledgerstamp.ledger.hook;

import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.Field;
import io.ledgerstamp.ledger.FieldType;
import io.ledgerstamp.ledger.LedgerFormatException;
import io.ledgerstamp.ledger.StObject;
import io.ledgerstamp.ledger.internal.ByteSink;
import io.ledgerstamp.ledger.internal.FieldIds;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Applies {@code sto_erase} for a set of fields at every depth of an object. Immutable. */
public final class Redactor {
    private final List<Field> fields;

    /**
     * An object after redaction.
     *
     * @param erased the names of the fields that were found and removed, in the order in which they were asked for
     */
    public record Redacted(StObject object, List<String> erased) {}

    private Redactor(List<Field> fields) {
        this.fields = fields;
    }

    /** Erases the named fields. Throws IllegalArgumentException if a name is not that of a field, since a misspelt one would erase nothing. */
    public static Redactor of(Definitions definitions, Collection<String> fieldNames) {
        return new Redactor(fieldNames.stream()
                .map(name -> definitions
                        .field(name)
                        .orElseThrow(() -> new IllegalArgumentException("'" + name + "' is not a field on "
                                + definitions.network().id() + "; names are written as in JSON, such as Memos")))
                .distinct()
                .toList());
    }

    /** The fields that it removes. */
    public List<Field> fields() {
        return fields;
    }

    /** Removes the fields wherever they stand, as array elements too, and keeps every other byte. */
    public Redacted redact(StObject object) {
        if (fields.isEmpty()) {
            return new Redacted(object, List.of());
        }
        Set<Integer> found = new HashSet<>();
        byte[] bytes = erase(object, found);
        List<String> erased = fields.stream()
                .filter(field -> found.contains(field.id()))
                .map(Field::name)
                .toList();
        return new Redacted(found.isEmpty() ? object : reparse(bytes), erased);
    }

    private byte[] erase(StObject object, Set<Integer> found) {
        StObject rest = object;
        for (Field field : fields) {
            if (Hooks.stoErase(rest, field.id()) instanceof HookResult.Ok<byte[]> erased) {
                found.add(field.id());
                rest = reparse(erased.value());
            }
        }
        ByteSink out = new ByteSink(256);
        for (int i = 0; i < rest.size(); i++) {
            write(rest, rest.idAt(i), found, out);
        }
        return out.toBytes();
    }

    private void write(StObject parent, int id, Set<Integer> found, ByteSink out) {
        switch (Objects.requireNonNull(FieldType.ofCode(id >>> 16))) {
            case OBJECT -> writeObject(Objects.requireNonNull(parent.object(id)), found, out);
            case ARRAY -> {
                out.header(id);
                for (StObject element : parent.array(id)) {
                    if (fields.stream().anyMatch(field -> field.id() == element.id())) {
                        found.add(element.id());
                    } else {
                        writeObject(element, found, out);
                    }
                }
                out.header(FieldIds.ARRAY_END);
            }
            default -> out.field(id, Objects.requireNonNull(parent.value(id)));
        }
    }

    private void writeObject(StObject object, Set<Integer> found, ByteSink out) {
        out.header(object.id()).bytes(erase(object, found)).header(FieldIds.OBJECT_END);
    }

    private static StObject reparse(byte[] bytes) {
        try {
            return StObject.parse(bytes);
        } catch (LedgerFormatException e) {
            throw new IllegalStateException("Erasing a field left a malformed object", e);
        }
    }
}

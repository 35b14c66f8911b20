package io.ledgerstamp.ledger;

/**
 * A field of a serialized object.
 *
 * @param code its number among the fields of its type, from 1 to 255
 * @param signed whether a transaction's signatures cover it
 */
public record Field(String name, FieldType type, int code, boolean signed) {
    public Field {
        if (code < 1 || code > 255) {
            throw new IllegalArgumentException("the code of " + name + " must be from 1 to 255, got " + code);
        }
    }

    /** The Hook API's field id, {@code type << 16 | code}. Fields are serialized in the order of their ids. */
    public int id() {
        return type.code() << 16 | code;
    }
}

package io.ledgerstamp.ledger.internal;

import io.ledgerstamp.ledger.AccountId;
import io.ledgerstamp.ledger.FieldType;
import io.ledgerstamp.ledger.Hash256;
import io.ledgerstamp.ledger.LedgerFormatException;
import io.ledgerstamp.ledger.Reason;

/**
 * Steps through serialized fields and refuses any that a node would not have written. It needs only the type codes, so
 * it walks unknown fields too. Its errors give codes and offsets, never content. Not thread-safe.
 */
public final class Walker {
    /** Top-level fields are at level 1. An array and each of its elements take a level. */
    public static final int MAX_DEPTH = 10;

    private static final int XAHAU_PADDING = 9 << 16 | 9;

    private final byte[] bytes;
    private final int end;
    private int position;
    private int fieldStart;
    private int valueStart;

    public Walker(byte[] bytes, int from, int to) {
        this.bytes = bytes;
        this.position = from;
        this.end = to;
    }

    public boolean hasMore() {
        return position < end;
    }

    public int position() {
        return position;
    }

    /** Where the value last skipped begins, after its length prefix if it has one. */
    public int valueStart() {
        return valueStart;
    }

    /** Reads a field's header, and gives its id. */
    public int header() throws LedgerFormatException {
        fieldStart = position;
        int first = next();
        int type = first >>> 4 == 0 ? extendedCode() : first >>> 4;
        int code = (first & 15) == 0 ? extendedCode() : first & 15;
        return type << 16 | code;
    }

    /** Reads the header of a field that follows the field {@code previousId} in one object. */
    public int headerAfter(int previousId) throws LedgerFormatException {
        return inOrder(previousId, header());
    }

    /** Checks and passes the value of the field whose header was just read. */
    public void skipValue(int fieldId, int depth) throws LedgerFormatException {
        if (depth > MAX_DEPTH) {
            throw error(Reason.TOO_DEEP, "is nested deeper than " + MAX_DEPTH + " levels");
        }
        FieldType type = FieldType.ofCode(fieldId >>> 16);
        if (type == null) {
            throw error(Reason.MALFORMED, "has the unknown type code " + (fieldId >>> 16));
        }
        if (fieldId == FieldIds.OBJECT_END || fieldId == FieldIds.ARRAY_END) {
            throw error(Reason.MALFORMED, "is an end marker with nothing to end");
        }
        int start = position;
        switch (type) {
            case BLOB -> start = prefixed();
            case ACCOUNT -> start = account();
            case VECTOR256 -> start = vector();
            case AMOUNT -> amount();
            case OBJECT -> object(depth);
            case ARRAY -> array(depth);
            case PATH_SET -> pathSet();
            case ISSUE -> issue();
            case XCHAIN_BRIDGE -> bridge();
            default -> skip(type.width());
        }
        valueStart = start;
    }

    private int inOrder(int previousId, int id) throws LedgerFormatException {
        if (id <= previousId) {
            String problem = id == previousId ? "is there twice" : "is out of order";
            throw error(Reason.NOT_CANONICAL, id == XAHAU_PADDING ? "is padding" : problem);
        }
        return id;
    }

    private int extendedCode() throws LedgerFormatException {
        int code = next();
        if (code < 16) {
            throw error(Reason.NOT_CANONICAL, "does not have the shortest header");
        }
        return code;
    }

    private void object(int depth) throws LedgerFormatException {
        int previous = 0;
        for (int id = header(); id != FieldIds.OBJECT_END; id = header()) {
            previous = inOrder(previous, id);
            skipValue(id, depth + 1);
        }
    }

    private void array(int depth) throws LedgerFormatException {
        for (int id = header(); id != FieldIds.ARRAY_END; id = header()) {
            if (id >>> 16 != FieldType.OBJECT.code()) {
                throw error(Reason.MALFORMED, "is in an array but is not an object");
            }
            skipValue(id, depth + 1);
        }
    }

    private int prefixed() throws LedgerFormatException {
        int length = next();
        if (length > 240) {
            length = 12_481 + ((length - 241) << 16 | next() << 8 | next());
        } else if (length > 192) {
            length = 193 + ((length - 193) << 8 | next());
        }
        if (length > ByteSink.MAX_PREFIXED_LENGTH) {
            throw error(Reason.MALFORMED, "has an impossible length prefix");
        }
        return skip(length);
    }

    private int account() throws LedgerFormatException {
        int start = prefixed();
        if (position != start && position - start != AccountId.BYTES) {
            throw error(Reason.MALFORMED, "holds an account that is not 20 bytes long");
        }
        return start;
    }

    private int vector() throws LedgerFormatException {
        int start = prefixed();
        if ((position - start) % Hash256.BYTES != 0) {
            throw error(Reason.MALFORMED, "does not hold a whole number of hashes");
        }
        return start;
    }

    private void amount() throws LedgerFormatException {
        int start = skip(1);
        skip(AmountFormat.length(bytes[start]) - 1);
        if (!AmountFormat.isCanonical(bytes, start)) {
            throw error(Reason.NOT_CANONICAL, "holds an amount that is not in canonical form");
        }
    }

    private void pathSet() throws LedgerFormatException {
        boolean pathIsEmpty = true;
        while (true) {
            int kind = next();
            if (kind == PathStep.END || kind == PathStep.NEXT_PATH) {
                if (pathIsEmpty) {
                    throw error(Reason.MALFORMED, "holds an empty path");
                }
                if (kind == PathStep.END) {
                    return;
                }
                pathIsEmpty = true;
            } else if (PathStep.isKnown(kind)) {
                skip(PathStep.length(kind));
                pathIsEmpty = false;
            } else {
                throw error(Reason.MALFORMED, "holds an unknown kind of path step");
            }
        }
    }

    private void issue() throws LedgerFormatException {
        skip(IssueFormat.length(bytes, position, end));
    }

    private void bridge() throws LedgerFormatException {
        for (int chain = 0; chain < 2; chain++) {
            account();
            issue();
        }
    }

    private int next() throws LedgerFormatException {
        return bytes[skip(1)] & 0xFF;
    }

    private int skip(int length) throws LedgerFormatException {
        if (end - position < length) {
            throw error(Reason.MALFORMED, "is cut short");
        }
        int start = position;
        position += length;
        return start;
    }

    private LedgerFormatException error(Reason reason, String problem) {
        return new LedgerFormatException(reason, "the field at byte " + fieldStart + " " + problem);
    }
}

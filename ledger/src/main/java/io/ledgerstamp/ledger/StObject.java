package io.ledgerstamp.ledger;

import io.ledgerstamp.ledger.internal.AmountFormat;
import io.ledgerstamp.ledger.internal.Walker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A serialized object, checked once and then read in place. It shares the array that it was parsed from, which must
 * not change afterwards; apart from that it is immutable.
 *
 * <p>Fields are found by {@linkplain Field#id() id}. A getter gives null for an absent field, and throws
 * IllegalArgumentException if the id is of another type than the one it reads.
 */
public final class StObject {
    /** The ledger's limit on a transaction, in bytes. */
    public static final int MAX_BYTES = 1 << 20;

    private static final int ID = 0;
    private static final int VALUE_START = 1;
    private static final int END = 2;
    private static final int COLUMNS = 3;

    private final byte[] bytes;
    private final int id;
    private final int start;
    private final int end;

    /** A row for each field. A field starts where the one before it ends. */
    private final int[] table;

    private final int size;

    private StObject(byte[] bytes, int id, int start, int end) throws LedgerFormatException {
        this.bytes = bytes;
        this.id = id;
        this.start = start;
        this.end = end;
        Walker walker = new Walker(bytes, start, end);
        int[] rows = new int[(id == 0 ? 16 : 6) * COLUMNS];
        int used = 0;
        for (int fieldId = 0; walker.hasMore(); used += COLUMNS) {
            fieldId = walker.headerAfter(fieldId);
            walker.skipValue(fieldId, 1);
            if (used == rows.length) {
                rows = Arrays.copyOf(rows, 2 * used);
            }
            rows[used + ID] = fieldId;
            rows[used + VALUE_START] = walker.valueStart();
            rows[used + END] = walker.position();
        }
        table = rows;
        size = used / COLUMNS;
    }

    /**
     * Checks the encoding at every depth. No bytes give an object with no fields.
     *
     * @throws LedgerFormatException if a node would not have written these bytes, or they are past a limit
     */
    public static StObject parse(byte[] bytes) throws LedgerFormatException {
        if (bytes.length > MAX_BYTES) {
            throw new LedgerFormatException(
                    Reason.TOO_LARGE, "the object has " + bytes.length + " bytes, and the limit is " + MAX_BYTES);
        }
        return new StObject(bytes, 0, 0, bytes.length);
    }

    /** The id of the field that this object is the value of, or 0 at the top level. */
    public int id() {
        return id;
    }

    /** The number of fields. */
    public int size() {
        return size;
    }

    /** The id of the field at this place in the object. */
    public int idAt(int index) {
        return table[Objects.checkIndex(index, size) * COLUMNS + ID];
    }

    public boolean has(int fieldId) {
        return row(fieldId) >= 0;
    }

    /** The value of a UInt8, UInt16 or UInt32 field. */
    public @Nullable Long uint(int fieldId) {
        int type = fieldId >>> 16;
        if (type != FieldType.UINT8.code() && type != FieldType.UINT16.code()) {
            requireType(fieldId, FieldType.UINT32);
        }
        int row = row(fieldId);
        if (row < 0) {
            return null;
        }
        long value = 0;
        for (int i = table[row + VALUE_START]; i < table[row + END]; i++) {
            value = value << 8 | (bytes[i] & 0xFF);
        }
        return value;
    }

    /** The value of a UInt8, UInt16 or UInt32 field, or {@code absent}. */
    public long uint(int fieldId, long absent) {
        Long value = uint(fieldId);
        return value == null ? absent : value;
    }

    /** A copy of any field's value, without its header and length prefix. */
    public byte @Nullable [] value(int fieldId) {
        int row = row(fieldId);
        return row < 0 ? null : Arrays.copyOfRange(bytes, table[row + VALUE_START], table[row + END]);
    }

    public @Nullable Hash256 hash(int fieldId) {
        int row = row(fieldId, FieldType.HASH256);
        return row < 0 ? null : Hash256.read(bytes, table[row + VALUE_START]);
    }

    /** An empty account, which pseudo-transactions can have, reads as {@link AccountId#ZERO}. */
    public @Nullable AccountId account(int fieldId) {
        int row = row(fieldId, FieldType.ACCOUNT);
        if (row < 0) {
            return null;
        }
        int at = table[row + VALUE_START];
        return at == table[row + END] ? AccountId.ZERO : AccountId.read(bytes, at);
    }

    public @Nullable Amount amount(int fieldId) {
        int row = row(fieldId, FieldType.AMOUNT);
        return row < 0 ? null : AmountFormat.read(bytes, table[row + VALUE_START]);
    }

    public @Nullable StObject object(int fieldId) {
        int row = row(fieldId, FieldType.OBJECT);
        try {
            return row < 0 ? null : new StObject(bytes, fieldId, table[row + VALUE_START], table[row + END] - 1);
        } catch (LedgerFormatException e) {
            throw changedAfterParsing(e);
        }
    }

    /** The elements of an array, or none if it is absent. */
    public List<StObject> array(int fieldId) {
        int row = row(fieldId, FieldType.ARRAY);
        if (row < 0) {
            return List.of();
        }
        List<StObject> elements = new ArrayList<>();
        Walker walker = new Walker(bytes, table[row + VALUE_START], table[row + END] - 1);
        try {
            while (walker.hasMore()) {
                int elementId = walker.header();
                walker.skipValue(elementId, 1);
                elements.add(new StObject(bytes, elementId, walker.valueStart(), walker.position() - 1));
            }
        } catch (LedgerFormatException e) {
            throw changedAfterParsing(e);
        }
        return Collections.unmodifiableList(elements);
    }

    /** A copy of the object's fields. For a nested object, its own header and end marker are not among them. */
    public byte[] toBytes() {
        return Arrays.copyOfRange(bytes, start, end);
    }

    /** As {@link #toBytes()}, with one field left out. */
    public byte[] toBytesWithout(int fieldId) {
        int row = row(fieldId);
        if (row < 0) {
            return toBytes();
        }
        int from = row == 0 ? start : table[row - COLUMNS + END];
        int to = table[row + END];
        byte[] rest = new byte[end - start - (to - from)];
        System.arraycopy(bytes, start, rest, 0, from - start);
        System.arraycopy(bytes, to, rest, from - start, end - to);
        return rest;
    }

    private int row(int fieldId, FieldType type) {
        requireType(fieldId, type);
        return row(fieldId);
    }

    private int row(int fieldId) {
        for (int row = 0; row < size * COLUMNS && table[row + ID] <= fieldId; row += COLUMNS) {
            if (table[row + ID] == fieldId) {
                return row;
            }
        }
        return -1;
    }

    private static void requireType(int fieldId, FieldType type) {
        if (fieldId >>> 16 != type.code()) {
            throw new IllegalArgumentException("field id " + fieldId + " is not of type " + type);
        }
    }

    private static IllegalStateException changedAfterParsing(LedgerFormatException cause) {
        return new IllegalStateException("The bytes of an object changed after it was parsed", cause);
    }
}

package io.ledgerstamp.ledger;

import org.jspecify.annotations.Nullable;

/** A serialized type. Both networks give them the same codes. */
public enum FieldType {
    UINT16(1, 2),
    UINT32(2, 4),
    UINT64(3, 8),
    HASH128(4, 16),
    HASH256(5, 32),
    AMOUNT(6, 0),
    BLOB(7, 0),
    ACCOUNT(8, 0),
    NUMBER(9, 12),
    INT32(10, 4),
    INT64(11, 8),
    OBJECT(14, 0),
    ARRAY(15, 0),
    UINT8(16, 1),
    HASH160(17, 20),
    PATH_SET(18, 0),
    VECTOR256(19, 0),
    UINT96(20, 12),
    HASH192(21, 24),
    HASH384(22, 48),
    HASH512(23, 64),
    ISSUE(24, 0),
    XCHAIN_BRIDGE(25, 0),
    CURRENCY(26, 20);

    private static final @Nullable FieldType[] BY_CODE = new FieldType[256];

    static {
        for (FieldType type : values()) {
            BY_CODE[type.code] = type;
        }
    }

    private final int code;
    private final int width;

    FieldType(int code, int width) {
        this.code = code;
        this.width = width;
    }

    /** The type with this code, or null if there is none. */
    public static @Nullable FieldType ofCode(int code) {
        return code >= 0 && code < BY_CODE.length ? BY_CODE[code] : null;
    }

    public int code() {
        return code;
    }

    /** The length of every value in bytes, or 0 if it varies. */
    public int width() {
        return width;
    }
}

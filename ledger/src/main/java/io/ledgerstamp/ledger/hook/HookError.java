package io.ledgerstamp.ledger.hook;

/** The error codes of the Hook API that have a meaning in Java. */
public enum HookError {
    TOO_BIG(-3),
    TOO_SMALL(-4),
    DOESNT_EXIST(-5),
    PARSE_ERROR(-18),
    DOES_NOT_MATCH(-40),
    INVALID_KEY(-41);

    private final int code;

    HookError(int code) {
        this.code = code;
    }

    /** The negative number that a Hook would get. */
    public int code() {
        return code;
    }
}

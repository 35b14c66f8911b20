package io.ledgerstamp.ledger;

import java.util.Objects;

/** Input that is not valid ledger data. The message names the fault and its place, and never quotes a field's value. */
public final class LedgerFormatException extends Exception {
    private final Reason reason;

    public LedgerFormatException(Reason reason, String message) {
        // Bad input is routine, and where we noticed it says nothing about it.
        super(message, null, false, false);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }

    @Override
    public String getMessage() {
        return Objects.requireNonNull(super.getMessage());
    }
}

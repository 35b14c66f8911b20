package io.ledgerstamp.ledger.input;

import io.ledgerstamp.ledger.Reason;

/** Carries a refusal out of the depths of one item. It never leaves this package. */
final class Unreadable extends Exception {
    private final Reason reason;

    Unreadable(String message) {
        this(Reason.UNREADABLE, message);
    }

    Unreadable(Reason reason, String message) {
        super(message, null, false, false);
        this.reason = reason;
    }

    Reading.Refused refusal() {
        return new Reading.Refused(reason, String.valueOf(getMessage()));
    }
}

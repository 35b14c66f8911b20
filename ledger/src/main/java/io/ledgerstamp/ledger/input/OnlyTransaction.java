package io.ledgerstamp.ledger.input;

import io.ledgerstamp.ledger.Reason;
import org.jspecify.annotations.Nullable;

/** Listens to a Kafka record, which must hold one item, and stops the reading at a second. */
final class OnlyTransaction implements FileListener {
    /** The outcome is settled, and the rest need not be read. */
    static final class Settled extends RuntimeException {
        private Settled() {
            super(null, null, false, false);
        }
    }

    private @Nullable Reading reading;

    Reading reading() {
        return reading != null
                ? reading
                : new Reading.Refused(Reason.NO_TRANSACTION, "the record holds no transaction");
    }

    @Override
    public void found(long line, Reading.Found transaction) {
        if (reading == null) {
            reading = transaction;
            return;
        }
        reading = new Reading.Refused(
                Reason.SEVERAL_TRANSACTIONS,
                "the record holds several transactions; write a record for each, as the send command does");
        throw new Settled();
    }

    @Override
    public void refused(long line, Reading.Refused refusal, byte[] text) {
        reading = refusal;
        throw new Settled();
    }
}

package io.ledgerstamp.app.batch;

import org.jspecify.annotations.Nullable;

/** What became of a record. */
public sealed interface Outcome {
    /** The hash of the transaction, if the record could be read as one. */
    byte @Nullable [] transactionHash();

    /**
     * The record has a leaf, and so a stamp.
     *
     * @param documentHash SHA-256 of the transaction's binary form, or of the event's value
     * @param transactionHash null for an event
     */
    record Stamped(byte[] documentHash, byte @Nullable [] transactionHash) implements Outcome {}

    /**
     * The record is listed, but has no leaf.
     *
     * @param reason the reason code, in ASCII
     */
    record Rejected(String reason, byte @Nullable [] transactionHash) implements Outcome {
        static final int MAX_REASON_LENGTH = 64;

        // Spelt out, because javac 17 drops an array's nullness annotation from a compact constructor.
        public Rejected(String reason, byte @Nullable [] transactionHash) {
            if (reason.isEmpty()
                    || reason.length() > MAX_REASON_LENGTH
                    || !reason.chars().allMatch(c -> c > ' ' && c <= '~')) {
                throw new IllegalArgumentException("a reason code is 1 to 64 printable ASCII characters");
            }
            this.reason = reason;
            this.transactionHash = transactionHash;
        }
    }
}

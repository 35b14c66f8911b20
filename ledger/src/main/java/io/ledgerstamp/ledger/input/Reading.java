package io.ledgerstamp.ledger.input;

import io.ledgerstamp.ledger.Reason;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What one item of input turned out to be. */
public sealed interface Reading {
    /** A transaction's bytes and what came with them. Neither their form nor any signature has been checked. */
    record Found(
            byte[] blob,
            byte @Nullable [] metadata,
            @Nullable Long ledgerIndex,
            @Nullable Instant closeTime) implements Reading {}

    /** The message names fields and places but never quotes their content, which may be due for erasing. */
    record Refused(Reason reason, String message) implements Reading {}
}

package io.ledgerstamp.app.audit;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The running counts of an audit. */
final class Tally {
    long batches;
    long matched;
    long expired;
    long compacted;
    long notStampedYet;
    long timestampsDiffer;

    /** Those not stamped yet that have waited for longer than a signature may take. */
    long overdue;

    /** Those whose timestamps cannot be the time of their writing. */
    long undated;

    AuditReport.@Nullable Period signed;

    void signedAt(Instant time) {
        signed = signed == null ? new AuditReport.Period(time, time) : signed.including(time);
    }

    AuditReport.Counts counts() {
        return new AuditReport.Counts(batches, matched, expired, compacted, notStampedYet, timestampsDiffer);
    }
}

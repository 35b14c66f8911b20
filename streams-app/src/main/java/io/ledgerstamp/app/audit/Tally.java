package io.ledgerstamp.app.audit;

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

    AuditReport.Counts counts() {
        return new AuditReport.Counts(batches, matched, expired, compacted, notStampedYet, timestampsDiffer);
    }
}

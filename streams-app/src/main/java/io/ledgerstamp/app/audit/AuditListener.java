package io.ledgerstamp.app.audit;

/** Hears of an audit as it goes, on the caller's thread. */
@FunctionalInterface
public interface AuditListener {
    /** Findings come a partition at a time, in the order of their offsets. */
    void finding(Finding finding);

    /** How many offsets of a topic have been read: first of the batch topic, then of the audited one. */
    default void progress(String topic, long done, long total) {}
}

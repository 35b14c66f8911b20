package io.ledgerstamp.evidence.internal.check;

import org.jspecify.annotations.Nullable;

/**
 * What to audit.
 *
 * @param topic the topic that was stamped
 * @param copy the mirror or restored topic to read in its place, if any
 * @param checkpoint an earlier audit's
 * @param resume whether to leave out what the checkpoint covers
 */
public record AuditRequest(
        String topic,
        @Nullable String copy,
        @Nullable Checkpoint checkpoint,
        boolean resume,
        AuditStandards standards) {
    /** The same audit, from the start of the topics of batches. */
    public AuditRequest withoutExcerpt() {
        return new AuditRequest(
                topic, copy, checkpoint == null ? null : checkpoint.withoutExcerpt(), resume, standards);
    }

    /** The topic whose records are read. */
    public String auditedTopic() {
        return copy == null ? topic : copy;
    }
}

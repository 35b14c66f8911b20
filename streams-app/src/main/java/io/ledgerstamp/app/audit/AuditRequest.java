package io.ledgerstamp.app.audit;

import io.ledgerstamp.app.config.Settings;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to audit, and by which standards.
 *
 * @param topic the topic that was stamped
 * @param copy what to read in its place, if anything
 * @param checkpoint an earlier audit's
 * @param resume whether to leave out what the checkpoint covers
 * @param maxDelay how long after its timestamp a record may be signed
 * @param retention how long records must stay; null to go by the topic's settings
 * @param signers the identities that may have had batches signed; empty for any
 */
public record AuditRequest(
        String topic,
        @Nullable Copy copy,
        @Nullable Checkpoint checkpoint,
        boolean resume,
        Duration maxDelay,
        @Nullable Duration retention,
        List<String> signers) {

    /** A mirror or a restored topic, with the settings that reach its cluster. */
    public record Copy(String topic, Settings cluster) {}

    /** The topic whose records are read. */
    public String auditedTopic() {
        return copy == null ? topic : copy.topic();
    }
}

package io.ledgerstamp.app.audit;

import io.ledgerstamp.app.trust.PolicyName;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of an audit that ran to its end.
 *
 * @param findings how many there were, those without a verdict left aside
 * @param conclusive false if something gave no verdict, or if there was no batch to hold the records against
 * @param signed when the audited records were signed; null if there were none
 * @param signers who had the batches signed
 * @param notices what the reader must know so as not to take the result for more than it is
 * @param checkpoint where the chains now end
 */
public record AuditReport(
        long findings,
        boolean conclusive,
        Counts counts,
        @Nullable Period signed,
        PolicyName policy,
        List<String> signers,
        List<String> notices,
        Checkpoint checkpoint) {

    /**
     * What was seen.
     *
     * @param matched records that are as they were signed
     * @param expired records gone by retention
     * @param compacted records gone by compaction
     * @param notStampedYet records after the end of their chain
     * @param timestampsDiffer matched records of a copy that have other timestamps
     */
    public record Counts(
            long batches, long matched, long expired, long compacted, long notStampedYet, long timestampsDiffer) {}

    /** The first and the last signing time. A history that was made up afterwards cannot begin when the true one did. */
    public record Period(Instant first, Instant last) {
        Period including(Instant time) {
            if (time.isBefore(first)) {
                return new Period(time, last);
            }
            return time.isAfter(last) ? new Period(first, time) : this;
        }
    }

    public boolean isClean() {
        return findings == 0 && conclusive;
    }
}

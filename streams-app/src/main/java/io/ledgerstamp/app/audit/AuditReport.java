package io.ledgerstamp.app.audit;

import io.ledgerstamp.app.trust.PolicyName;
import java.util.List;

/**
 * The result of an audit that ran to its end.
 *
 * @param findings how many there were, those without a verdict left aside
 * @param conclusive false if something gave no verdict, or if there was no batch to hold the records against
 * @param signers who had the batches signed
 * @param notices what the reader must know so as not to take the result for more than it is
 * @param checkpoint where the chains now end
 */
public record AuditReport(
        long findings,
        boolean conclusive,
        Counts counts,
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

    public boolean isClean() {
        return findings == 0 && conclusive;
    }
}

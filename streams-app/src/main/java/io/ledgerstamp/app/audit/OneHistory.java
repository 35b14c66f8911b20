package io.ledgerstamp.app.audit;

import io.ledgerstamp.evidence.internal.batch.MalformedBatchException;
import io.ledgerstamp.evidence.internal.batch.Manifest;
import io.ledgerstamp.evidence.internal.check.AuditStandards;
import io.ledgerstamp.evidence.internal.check.BatchClaim;
import io.ledgerstamp.evidence.internal.check.SourcePartition;
import io.ledgerstamp.evidence.internal.check.TopicSnapshot;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Watches the batches that a search comes across for a sign that bisection would miss some. That is so where a topic
 * was made anew or a chain restarted, since offsets or sequence numbers then stand twice.
 */
final class OneHistory {
    private static final int MAX_REMEMBERED = 4_096;

    private final @Nullable TopicSnapshot source;

    /** The sequence numbers of fresh batches, by their own offsets. Extended ones keep no strict order. */
    private final Map<SourcePartition, NavigableMap<Long, Long>> fresh = new HashMap<>();

    private boolean refuted;

    /** The source topic is as it is now, or null if the search is for any. */
    OneHistory(@Nullable TopicSnapshot source) {
        this.source = source;
    }

    void see(BatchClaim claim, boolean extended) {
        refuted |= source != null
                && (source.span(claim.partition()).end() == 0
                        || Manifest.positionIn(claim.manifest())
                                .filter(position -> position.topicId().equals(source.id()))
                                .isEmpty());
        if (!extended) {
            NavigableMap<Long, Long> sequences = fresh.computeIfAbsent(claim.chain(), chain -> new TreeMap<>());
            Map.Entry<Long, Long> earlier = sequences.lowerEntry(claim.place().offset());
            Map.Entry<Long, Long> later = sequences.higherEntry(claim.place().offset());
            refuted |= (earlier != null && earlier.getValue() >= claim.sequence())
                    || (later != null && later.getValue() <= claim.sequence());
            if (sequences.size() < MAX_REMEMBERED) {
                sequences.put(claim.place().offset(), claim.sequence());
            }
        }
    }

    /** A batch that was signed long after its records may repeat an earlier chain's, however far away that lies. */
    void seeInRange(BatchClaim claim) {
        try {
            refuted |= Manifest.parse(claim.manifest()).entries().stream()
                    .limit(1)
                    .anyMatch(first -> AuditStandards.USUAL.isOverdue(
                            first.timestamp(), claim.signingTime().toEpochMilli()));
        } catch (MalformedBatchException e) {
            refuted = true;
        }
    }

    boolean isRefuted() {
        return refuted;
    }
}

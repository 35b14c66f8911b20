package io.ledgerstamp.evidence.internal.check;

import io.ledgerstamp.evidence.internal.batch.AnchoredBatch;
import io.ledgerstamp.evidence.internal.batch.MalformedBatchException;
import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import java.time.Instant;
import java.util.function.Supplier;

/**
 * What a batch's record says of itself. None of it is proven.
 *
 * @param place where the record itself lies
 * @param content rebuilds the batch, or throws {@link MalformedBatchException} unless the claim agrees with it
 */
public record BatchClaim(
        RecordPlace place,
        String topic,
        int partition,
        long sequence,
        long firstOffset,
        long lastOffset,
        Instant signingTime,
        byte[] manifest,
        Supplier<AnchoredBatch> content) {
    public BatchClaim signedAt(Instant time) {
        return new BatchClaim(place, topic, partition, sequence, firstOffset, lastOffset, time, manifest, content);
    }

    public SourcePartition chain() {
        return new SourcePartition(topic, partition);
    }
}

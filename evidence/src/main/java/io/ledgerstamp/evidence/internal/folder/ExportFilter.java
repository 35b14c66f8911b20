package io.ledgerstamp.evidence.internal.folder;

import io.ledgerstamp.evidence.internal.batch.ManifestEntry;
import io.ledgerstamp.evidence.internal.batch.Outcome;
import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import io.ledgerstamp.evidence.internal.check.BatchSummary;
import io.ledgerstamp.ledger.AccountId;
import io.ledgerstamp.ledger.Hash256;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which stamps to export. A stamp must meet every condition that is set.
 *
 * @param hashes transaction hashes, or SHA-256 hashes of documents; empty for any
 * @param accounts senders of transactions; empty for any
 * @param since the earliest signing time
 * @param until the first signing time that is too late
 * @param lastOffset is included
 */
public record ExportFilter(
        Set<Hash256> hashes,
        Set<AccountId> accounts,
        Instant since,
        Instant until,
        @Nullable String topic,
        @Nullable Integer partition,
        long firstOffset,
        long lastOffset) {

    public ExportFilter {
        hashes = Set.copyOf(hashes);
        accounts = Set.copyOf(accounts);
    }

    public ExportFilter inTopic(String only) {
        return new ExportFilter(hashes, accounts, since, until, only, partition, firstOffset, lastOffset);
    }

    /** With its times that much further apart. */
    public ExportFilter widened(Duration margin) {
        return new ExportFilter(
                hashes,
                accounts,
                since.equals(Instant.MIN) ? since : since.minus(margin),
                until.equals(Instant.MAX) ? until : until.plus(margin),
                topic,
                partition,
                firstOffset,
                lastOffset);
    }

    public static ExportFilter of(RecordPlace one) {
        return new ExportFilter(
                Set.of(), Set.of(), Instant.MIN, Instant.MAX, one.topic(), one.partition(), one.offset(), one.offset());
    }

    public static ExportFilter everything() {
        return new ExportFilter(Set.of(), Set.of(), Instant.MIN, Instant.MAX, null, null, 0, Long.MAX_VALUE);
    }

    boolean coversTopic(String name) {
        return topic == null || topic.equals(name);
    }

    public boolean coversPartition(int number) {
        return partition == null || partition == number;
    }

    boolean overlaps(long first, long last) {
        return last >= firstOffset && first <= lastOffset;
    }

    boolean mayCover(BatchSummary batch) {
        return coversTopic(batch.position().topic())
                && coversPartition(batch.partition())
                && !liesBefore(batch.lastOffset(), batch.signingTime())
                && !liesAfter(batch.firstOffset(), batch.signingTime());
    }

    /** Whether a batch that ends at this offset, and was signed then, lies before the range. */
    public boolean liesBefore(long last, Instant signed) {
        return last < firstOffset || signed.isBefore(since);
    }

    public boolean liesAfter(long first, Instant signed) {
        return first > lastOffset || !signed.isBefore(until);
    }

    public boolean hasBounds() {
        return boundsOffsets() || !since.equals(Instant.MIN) || !until.equals(Instant.MAX);
    }

    public boolean boundsOffsets() {
        return firstOffset > 0 || lastOffset < Long.MAX_VALUE;
    }

    /** For an entry of a batch that may be covered. The account is left open, as only the document shows it. */
    boolean covers(ManifestEntry entry) {
        return entry.offset() >= firstOffset
                && entry.offset() <= lastOffset
                && (accounts.isEmpty() || entry.outcome().transactionHash() != null)
                && (hashes.isEmpty() || hashesOf(entry).anyMatch(hashes::contains));
    }

    static Stream<Hash256> hashesOf(ManifestEntry entry) {
        byte[] document = entry.outcome() instanceof Outcome.Stamped stamped ? stamped.documentHash() : null;
        return Stream.concat(Stream.ofNullable(entry.outcome().transactionHash()), Stream.ofNullable(document))
                .map(Hash256::of);
    }
}

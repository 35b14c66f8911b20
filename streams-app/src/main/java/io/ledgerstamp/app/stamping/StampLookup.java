package io.ledgerstamp.app.stamping;

import io.ledgerstamp.app.batch.ChainPosition;
import io.ledgerstamp.app.batch.Manifest;
import io.ledgerstamp.app.batch.ManifestEntry;
import io.ledgerstamp.app.batch.Outcome;
import io.ledgerstamp.app.batch.SealedBatch;
import io.ledgerstamp.app.batch.SignedBatch;
import io.ledgerstamp.schemas.Stamp;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Answers from one partition's stores what became of a record. Any thread may call it. Commits go on between its
 * reads, so it reads a batch before that batch's entries, and takes a batch that vanishes meanwhile as dropped.
 */
public final class StampLookup {
    /** The store of batches, which every pipeline has. */
    public static final String BATCHES = "batches";

    /** The store that leads from a transaction hash to its batch, which only the ledger pipeline has. */
    public static final String HASHES = "hashes";

    /** Only another hash with the same first eight bytes makes a marked batch a miss. */
    private static final int MAX_CANDIDATES = 16;

    /** How far a record has got. */
    public enum Status {
        PENDING,
        STAMPED,
        REJECTED
    }

    /**
     * A record that is in a batch.
     *
     * @param timestamp the source record's, in milliseconds
     * @param reason the reason code of a rejected record
     * @param signature the {@code .ksig} bytes of a stamped record, extended if its batch is
     */
    public record Found(
            String topic,
            int partition,
            long offset,
            long timestamp,
            Status status,
            @Nullable String reason,
            byte @Nullable [] transactionHash,
            byte @Nullable [] documentSha256,
            long batchSequence,
            @Nullable Instant signingTime,
            @Nullable Instant publicationTime,
            boolean sandbox,
            byte @Nullable [] signature) {}

    private StampLookup() {}

    /** The partition's first stamp of the transaction, or else its first rejection. */
    public static Optional<Found> byHash(Function<String, ReadOnlyKeyValueStore<Bytes, byte[]>> stores, byte[] hash) {
        BatchReader reader = new BatchReader(stores.apply(BATCHES));
        // Before the marks, or a batch that is sealed meanwhile could be missed both ways.
        List<Long> unmarked = unmarkedHolding(reader, stores.apply(HASHES), hash);
        for (boolean rejected : List.of(false, true)) {
            Bytes from = StoreKeys.byHash(hash, rejected, 0);
            Bytes to = StoreKeys.byHash(hash, rejected, Long.MAX_VALUE);
            SortedSet<Long> candidates =
                    new TreeSet<>(BatchReader.marked(stores.apply(HASHES), from, to, MAX_CANDIDATES));
            candidates.addAll(unmarked);
            for (long sequence : candidates) {
                Optional<Found> found = search(
                        reader,
                        sequence,
                        entry -> (entry.outcome() instanceof Outcome.Rejected) == rejected
                                && Arrays.equals(entry.outcome().transactionHash(), hash));
                if (found.isPresent()) {
                    return found;
                }
            }
        }
        return Optional.empty();
    }

    public static Optional<Found> byOffset(Function<String, ReadOnlyKeyValueStore<Bytes, byte[]>> stores, long offset) {
        ReadOnlyKeyValueStore<Bytes, byte[]> store = stores.apply(BATCHES);
        BatchReader reader = new BatchReader(store);
        return reader.head().filter(head -> offset >= 0).flatMap(head -> {
            Uuid topicId = head.open().topicId();
            List<Long> sealed = BatchReader.marked(
                    store,
                    StoreKeys.byOffset(topicId, offset, 0),
                    StoreKeys.byOffset(topicId, Long.MAX_VALUE, Long.MAX_VALUE),
                    1);
            long sequence = sealed.isEmpty() ? head.open().sequence() : sealed.get(0);
            return search(reader, sequence, entry -> entry.offset() == offset);
        });
    }

    /** The open batch has no marks yet, nor have those of a commit that has so far reached only the other store. */
    private static List<Long> unmarkedHolding(
            BatchReader reader, ReadOnlyKeyValueStore<Bytes, byte[]> hashes, byte[] hash) {
        byte[] value = hashes.get(StoreKeys.FIRST_UNMARKED);
        long first = value == null ? 0 : StoredValues.open(value).getLong();
        long open = reader.head().map(head -> head.open().sequence()).orElse(0L);
        return LongStream.rangeClosed(first, open)
                .filter(sequence -> reader.entries(sequence).stream()
                        .anyMatch(entry -> Arrays.equals(entry.outcome().transactionHash(), hash)))
                .boxed()
                .toList();
    }

    private static Optional<Found> search(BatchReader reader, long sequence, Predicate<ManifestEntry> wanted) {
        Optional<StoredBatch> stored = reader.find(sequence);
        List<ManifestEntry> entries = reader.entries(sequence);
        if (stored.isPresent() && stored.get().recordCount() != entries.size()) {
            return Optional.empty();
        }
        Optional<ChainPosition> chain =
                stored.map(StoredBatch::position).or(() -> reader.head().map(ChainHead::open));
        return entries.stream().filter(wanted).findFirst().flatMap(entry -> {
            Optional<SignedBatch> signed = stored.filter(batch -> !batch.trees().isEmpty())
                    .map(batch -> new SignedBatch(
                            new SealedBatch(Manifest.of(batch.position(), entries), batch.seed()), batch.trees()));
            return chain.map(position -> describe(position, sequence, entry, signed));
        });
    }

    private static Found describe(
            ChainPosition chain, long sequence, ManifestEntry entry, Optional<SignedBatch> batch) {
        Outcome outcome = entry.outcome();
        Optional<Stamp> stamp = batch.flatMap(signed -> signed.stampAt(entry.offset()));
        Status unlessRejected = stamp.isPresent() ? Status.STAMPED : Status.PENDING;
        return new Found(
                chain.topic(),
                chain.partition(),
                entry.offset(),
                entry.timestamp(),
                outcome instanceof Outcome.Rejected ? Status.REJECTED : unlessRejected,
                outcome instanceof Outcome.Rejected rejected ? rejected.reason() : null,
                outcome.transactionHash(),
                outcome instanceof Outcome.Stamped stamped ? stamped.documentHash() : null,
                sequence,
                stamp.map(Stamp::getSigningTime).orElse(null),
                stamp.flatMap(present -> batch)
                        .flatMap(SignedBatch::publicationTime)
                        .orElse(null),
                stamp.map(Stamp::getSandbox).orElse(false),
                stamp.map(present -> present.getSignature().array()).orElse(null));
    }
}

package io.ledgerstamp.app.stamping;

import io.ledgerstamp.app.kafka.query.PartitionStores;
import io.ledgerstamp.evidence.internal.batch.ChainPosition;
import io.ledgerstamp.evidence.internal.batch.ManifestEntry;
import io.ledgerstamp.evidence.internal.batch.Outcome;
import io.ledgerstamp.evidence.internal.batch.SignedTree;
import io.ledgerstamp.internal.Hex;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.jspecify.annotations.Nullable;

/** Lists what one task's store has of its chains, for people. It seeks, so its work follows the page and not the chain. */
public final class ChainBrowser {
    public static final int PAGE = 25;
    private static final int MAX_GAPS = 100;

    /**
     * Where a chain stands.
     *
     * @param anchoredUpTo the last offset that is signed, or without KSI is handed to the rounds; -1 if none is
     * @param gaps the newest of those within {@code lookup.retention}
     */
    public record ChainState(
            String topic,
            int partition,
            long batches,
            long anchoredUpTo,
            @Nullable BatchRow lastAnchored,
            List<BatchRow> gaps) {}

    /** Times are in ISO 8601, and hashes are those of manifests. */
    public record BatchRow(
            long sequence,
            Offsets offsets,
            String hash,
            String previousHash,
            String sealedTime,
            @Nullable String signingTime,
            @Nullable String publicationTime,
            boolean handedToRounds) {}

    /** Without records, they are a gap. */
    public record Offsets(long first, long last, int records) {}

    /** A rejected record has a reason. */
    public record RecordRow(
            long offset,
            String timestamp,
            @Nullable String hash,
            @Nullable String reason) {}

    public record Chains(List<ChainState> chains) {}

    /** Newest first. {@code next} is the following page's {@code from}, or null on the last. */
    public record Batches(List<BatchRow> batches, @Nullable Long next) {}

    /** The batch is null if it is open, or past {@code lookup.retention}. */
    public record Records(
            @Nullable BatchRow batch,
            boolean isLast,
            List<RecordRow> records,
            @Nullable Integer next) {}

    /** The chain of a partition, from a batch, and in that from the record of an index. */
    record Question(String topic, int partition, boolean ledger, long sequence, int index) {
        BatchReader readerIn(PartitionStores stores) {
            return new BatchReader(
                    stores.named(StampLookup.BATCHES),
                    ledger ? StoreKeys.ONLY_CHAIN : StoreKeys.ofEvents(new TopicPartition(topic, partition)));
        }
    }

    private ChainBrowser() {}

    static Chains chains(PartitionStores stores, boolean ledger) {
        ReadOnlyKeyValueStore<Bytes, byte[]> store = stores.named(StampLookup.BATCHES);
        return new Chains((ledger
                        ? Stream.of(StoreKeys.ONLY_CHAIN)
                        : StoreKeys.eventChainsIn(store).stream().map(StoreKeys::ofEvents))
                .map(keys -> new BatchReader(store, keys))
                .flatMap(reader -> reader.head().map(head -> stateOf(reader, head)).stream())
                .toList());
    }

    static Batches batches(PartitionStores stores, Question question) {
        BatchReader reader = question.readerIn(stores);
        long from = Math.min(
                question.sequence(),
                reader.head().map(head -> head.open().sequence()).orElse(0L) - 1);
        List<BatchRow> rows = LongStream.iterate(from, sequence -> sequence >= 0, sequence -> sequence - 1)
                .limit(PAGE)
                .mapToObj(sequence -> rowOf(reader, sequence))
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow)
                .toList();
        return new Batches(rows, rows.size() == PAGE && from >= PAGE ? from - PAGE : null);
    }

    static Records records(PartitionStores stores, Question question) {
        BatchReader reader = question.readerIn(stores);
        List<ManifestEntry> entries = reader.entries(question.sequence());
        int end = (int) Math.min(entries.size(), question.index() + 2L * PAGE);
        return new Records(
                rowOf(reader, question.sequence()).orElse(null),
                reader.find(question.sequence() + 1).isEmpty(),
                entries.subList(Math.min(question.index(), end), end).stream()
                        .map(entry -> new RecordRow(
                                entry.offset(),
                                Instant.ofEpochMilli(entry.timestamp()).toString(),
                                entry.outcome().transactionHashHex(),
                                entry.outcome() instanceof Outcome.Rejected rejected ? rejected.reason() : null))
                        .toList(),
                end < entries.size() ? end : null);
    }

    private static ChainState stateOf(BatchReader reader, ChainHead head) {
        ChainPosition open = head.open();
        Optional<BatchRow> last = rowOf(reader, head.firstUnsigned() - 1);
        List<BatchRow> gaps = new ArrayList<>();
        try (KeyValueIterator<Bytes, byte[]> marks =
                reader.store().reverseRange(reader.keys().gap(0), reader.keys().gap(Long.MAX_VALUE))) {
            while (gaps.size() < MAX_GAPS && marks.hasNext()) {
                rowOf(reader, StoreKeys.sequenceOf(marks.next().key)).ifPresent(gaps::add);
            }
        }
        long anchoredUpTo = head.firstUnsigned() == open.sequence()
                ? head.lastSealedOffset()
                : last.map(row -> row.offsets().last()).orElse(-1L);
        return new ChainState(open.topic(), open.partition(), open.sequence(), anchoredUpTo, last.orElse(null), gaps);
    }

    /** Empty too if a commit drops the batch meanwhile. */
    private static Optional<BatchRow> rowOf(BatchReader reader, long sequence) {
        return reader.find(sequence)
                .flatMap(batch -> reader.offsetsOf(batch).flatMap(offsets -> {
                    // The head first: a batch that is sealed between the two reads is then found by the second.
                    Optional<ChainPosition> open =
                            reader.head().map(ChainHead::open).filter(next -> next.sequence() == sequence + 1);
                    Optional<SignedTree> tree = batch.trees().stream().findFirst();
                    return open.or(() -> reader.find(sequence + 1).map(StoredBatch::position))
                            .map(next -> new BatchRow(
                                    sequence,
                                    new Offsets(offsets.start(), offsets.end() - 1, batch.recordCount()),
                                    Hex.of(next.previousHash()),
                                    Hex.of(batch.position().previousHash()),
                                    Instant.ofEpochMilli(batch.sealedAtMillis()).toString(),
                                    tree.map(any -> batch.anchoredAt().toString())
                                            .orElse(null),
                                    tree.flatMap(SignedTree::publicationTime)
                                            .map(Instant::toString)
                                            .orElse(null),
                                    reader.isHandedToRounds(sequence)));
                }));
    }
}

package io.ledgerstamp.app.stamping;

import io.ledgerstamp.app.kafka.streams.StoredFormat;
import io.ledgerstamp.evidence.internal.batch.Manifest;
import io.ledgerstamp.evidence.internal.batch.ManifestEntry;
import io.ledgerstamp.evidence.internal.batch.SealedBatch;
import io.ledgerstamp.evidence.internal.check.Span;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;

/** Reads one chain in a task's batch store. */
record BatchReader(ReadOnlyKeyValueStore<Bytes, byte[]> store, StoreKeys keys) {
    /** The batches that the first marks between two keys name, bounds included. */
    static List<Long> marked(ReadOnlyKeyValueStore<Bytes, byte[]> marks, Bytes from, Bytes to, int limit) {
        List<Long> sequences = new ArrayList<>();
        try (KeyValueIterator<Bytes, byte[]> range = marks.range(from, to)) {
            while (sequences.size() < limit && range.hasNext()) {
                sequences.add(StoreKeys.sequenceOf(range.next().key));
            }
        }
        return sequences;
    }

    Optional<ChainHead> head() {
        return Optional.ofNullable(store.get(keys.head())).map(ChainHead::decode);
    }

    /** Empty for the open batch, and for one that has been dropped. */
    Optional<StoredBatch> find(long sequence) {
        return Optional.ofNullable(store.get(keys.batch(sequence))).map(StoredBatch::decode);
    }

    StoredBatch get(long sequence) {
        return find(sequence).orElseThrow(() -> new IllegalStateException("the store has lost batch " + sequence));
    }

    boolean isHandedToRounds(long sequence) {
        return store.get(keys.handedToRounds(sequence)) != null;
    }

    List<ManifestEntry> entries(long sequence) {
        return IntStream.iterate(0, index -> index + 1)
                .mapToObj(index -> chunk(sequence, index))
                .takeWhile(chunk -> !chunk.isEmpty())
                .flatMap(List::stream)
                .collect(Collectors.toCollection(ArrayList::new));
    }

    /** From its first and its last chunk alone. Empty if it has been dropped. */
    Optional<Span> offsetsOf(StoredBatch batch) {
        long sequence = batch.position().sequence();
        if (batch.recordCount() == 0) {
            return Optional.ofNullable(store.get(keys.gap(sequence)))
                    .map(StoredFormat::open)
                    .map(in -> new Span(in.getLong(), in.getLong() + 1));
        }
        List<ManifestEntry> first = chunk(sequence, 0);
        List<ManifestEntry> last = chunk(sequence, (batch.recordCount() - 1) / BatchWriter.CHUNK_ENTRIES);
        return first.isEmpty() || last.isEmpty()
                ? Optional.empty()
                : Optional.of(new Span(
                        first.get(0).offset(), last.get(last.size() - 1).offset() + 1));
    }

    private List<ManifestEntry> chunk(long sequence, int index) {
        byte[] chunk = store.get(keys.chunk(sequence, index));
        List<ManifestEntry> entries = new ArrayList<>();
        for (ByteBuffer in = StoredFormat.open(chunk == null ? StoreKeys.MARK : chunk); in.hasRemaining(); ) {
            entries.add(ManifestEntry.read(in));
        }
        return entries;
    }

    SealedBatch sealed(StoredBatch batch) {
        byte[] gap =
                batch.recordCount() == 0 ? store.get(keys.gap(batch.position().sequence())) : null;
        if (gap != null) {
            ByteBuffer in = StoredFormat.open(gap);
            return new SealedBatch(Manifest.ofGap(batch.position(), in.getLong(), in.getLong()), batch.seed());
        }
        List<ManifestEntry> entries = entries(batch.position().sequence());
        if (entries.size() != batch.recordCount()) {
            throw new IllegalStateException("the store holds %d of the %d records of batch %d"
                    .formatted(
                            entries.size(),
                            batch.recordCount(),
                            batch.position().sequence()));
        }
        return new SealedBatch(Manifest.of(batch.position(), entries), batch.seed());
    }
}

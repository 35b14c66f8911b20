package io.ledgerstamp.app.stamping;

import io.ledgerstamp.app.kafka.streams.StoredFormat;
import io.ledgerstamp.evidence.internal.batch.ChainPosition;
import io.ledgerstamp.evidence.internal.batch.Manifest;
import io.ledgerstamp.evidence.internal.batch.ManifestEntry;
import io.ledgerstamp.evidence.internal.batch.Outcome;
import io.ledgerstamp.evidence.internal.batch.SealedBatch;
import io.ledgerstamp.evidence.internal.batch.SignedTree;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.jspecify.annotations.Nullable;

/**
 * Writes the steps of one chain's batches to its task's stores, or for a rebuild straight to their changelogs.
 *
 * @param batches takes a key and its value, which is null to delete it
 * @param hashes takes many at once, which costs the store far less; null for an event topic
 */
record BatchWriter(
        StoreKeys keys,
        BiConsumer<Bytes, byte @Nullable []> batches,
        @Nullable Consumer<List<KeyValue<Bytes, byte[]>>> hashes) {
    /** Small chunks cost more changelog records, large ones more rewriting while they fill. */
    static final int CHUNK_ENTRIES = 32;

    void head(ChainHead head) {
        batches.accept(keys.head(), head.encode());
    }

    void readMark(ReadMark mark) {
        batches.accept(keys.readMark(), mark.encode());
    }

    /** Writes the chunks that hold a batch's entries from this index on. */
    void entries(long sequence, List<ManifestEntry> entries, int from) {
        for (int index = from / CHUNK_ENTRIES;
                from < entries.size() && index * CHUNK_ENTRIES < entries.size();
                index++) {
            List<ManifestEntry> chunk =
                    entries.subList(index * CHUNK_ENTRIES, Math.min(entries.size(), (index + 1) * CHUNK_ENTRIES));
            ByteBuffer out = StoredFormat.allocate(
                    chunk.stream().mapToInt(ManifestEntry::encodedLength).sum());
            chunk.forEach(entry -> entry.write(out));
            batches.accept(keys.chunk(sequence, index), StoredFormat.finish(out));
        }
    }

    /** The batch's chunks must have been written. */
    StoredBatch sealed(SealedBatch batch, long atMillis) {
        Manifest manifest = batch.manifest();
        ChainPosition position = manifest.position();
        long sequence = position.sequence();
        StoredBatch stored = new StoredBatch(position, manifest.entries().size(), atMillis, batch.seed(), List.of());
        batches.accept(keys.batch(sequence), stored.encode());
        if (manifest.isGap()) {
            batches.accept(
                    keys.gap(sequence),
                    StoredFormat.finish(StoredFormat.allocate(2 * Long.BYTES)
                            .putLong(manifest.firstOffset())
                            .putLong(manifest.lastOffset())));
        } else {
            batches.accept(keys.byOffset(position.topicId(), manifest.lastOffset(), sequence), StoreKeys.MARK);
        }
        markHashes(manifest.entries(), sequence, StoreKeys.MARK);
        hashesMarkedBefore(sequence + 1);
        return stored;
    }

    void hashesMarkedBefore(long sequence) {
        if (hashes != null) {
            byte[] value = StoredFormat.finish(StoredFormat.allocate(Long.BYTES).putLong(sequence));
            hashes.accept(new ArrayList<>(List.of(KeyValue.pair(StoreKeys.FIRST_UNMARKED, value))));
        }
    }

    void signed(StoredBatch batch, List<SignedTree> trees) {
        long sequence = batch.position().sequence();
        batches.accept(keys.batch(sequence), batch.with(trees).encode());
        batches.accept(keys.unextended(sequence), StoreKeys.MARK);
    }

    void extended(StoredBatch batch, List<SignedTree> trees) {
        long sequence = batch.position().sequence();
        batches.accept(keys.batch(sequence), batch.with(trees).encode());
        batches.accept(keys.unextended(sequence), null);
        finished(sequence);
    }

    void finished(long sequence) {
        batches.accept(keys.finished(sequence), StoreKeys.MARK);
    }

    void handedToRounds(long sequence) {
        batches.accept(keys.handedToRounds(sequence), StoreKeys.MARK);
    }

    void dropped(ChainPosition position, List<ManifestEntry> entries, boolean handedToRounds) {
        long sequence = position.sequence();
        markHashes(entries, sequence, null);
        batches.accept(
                entries.isEmpty()
                        ? keys.gap(sequence)
                        : keys.byOffset(
                                position.topicId(),
                                entries.get(entries.size() - 1).offset(),
                                sequence),
                null);
        batches.accept(keys.batch(sequence), null);
        batches.accept(keys.finished(sequence), null);
        if (handedToRounds) {
            batches.accept(keys.handedToRounds(sequence), null);
        }
        for (int index = 0; index * CHUNK_ENTRIES < entries.size(); index++) {
            batches.accept(keys.chunk(sequence, index), null);
        }
    }

    private void markHashes(List<ManifestEntry> entries, long sequence, byte @Nullable [] mark) {
        if (hashes == null) {
            return;
        }
        List<KeyValue<Bytes, byte[]>> marks = new ArrayList<>(entries.size());
        for (ManifestEntry entry : entries) {
            byte[] hash = entry.outcome().transactionHash();
            if (hash != null) {
                marks.add(KeyValue.pair(
                        StoreKeys.byHash(hash, entry.outcome() instanceof Outcome.Rejected, sequence), mark));
            }
        }
        hashes.accept(marks);
    }
}

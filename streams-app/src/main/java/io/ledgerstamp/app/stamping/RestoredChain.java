package io.ledgerstamp.app.stamping;

import io.ledgerstamp.app.kafka.Changelogs;
import io.ledgerstamp.app.kafka.RecordSink;
import io.ledgerstamp.evidence.internal.batch.AnchoredBatch;
import io.ledgerstamp.evidence.internal.batch.ChainPosition;
import io.ledgerstamp.evidence.internal.batch.Manifest;
import io.ledgerstamp.evidence.internal.batch.ManifestEntry;
import io.ledgerstamp.evidence.internal.batch.SignedBatch;
import io.ledgerstamp.evidence.internal.batch.SignedTree;
import io.ledgerstamp.evidence.internal.batch.TopicId;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/** Writes one chain to empty changelogs, as its task would have left it. */
public final class RestoredChain {
    private final BatchWriter writer;

    private long unsignedBatches;
    private long unsignedRecords;

    private RestoredChain(BatchWriter writer) {
        this.writer = writer;
    }

    public static RestoredChain ofLedger(int partition, Changelogs changelogs, RecordSink sink) {
        BiConsumer<Bytes, byte @Nullable []> hashes = store(changelogs.topicOf(StampLookup.HASHES), partition, sink);
        return new RestoredChain(new BatchWriter(
                StoreKeys.ONLY_CHAIN,
                store(changelogs.topicOfChains(), partition, sink),
                marks -> marks.forEach(mark -> hashes.accept(mark.key, mark.value))));
    }

    public static RestoredChain ofEvents(TopicPartition source, int tasks, Changelogs changelogs, RecordSink sink) {
        return new RestoredChain(new BatchWriter(
                StoreKeys.ofEvents(source),
                store(changelogs.topicOfChains(), EventTasks.of(source, tasks), sink),
                null));
    }

    /**
     * Lookups by offset will find its records in the given topic: its own, or a copy of that.
     *
     * @param handedOverAt when it was sealed, if the sealed topic has it
     * @param awaitsGateway whether it is among the chain's last batches that have no KSI signature, and are to get one
     */
    public void add(AnchoredBatch batch, TopicId foundIn, Optional<Instant> handedOverAt, boolean awaitsGateway) {
        Manifest manifest = batch.manifest();
        long sequence = manifest.position().sequence();
        List<ManifestEntry> entries = manifest.entries();
        writer.entries(sequence, entries, 0);
        SignedBatch signed = batch.signed();
        StoredBatch stored = writer.sealed(
                batch.sealed(),
                handedOverAt
                        .orElseGet(() -> SignedTree.lastSigningTime(batch.trees()))
                        .toEpochMilli());
        handedOverAt.ifPresent(time -> writer.handedToRounds(sequence));
        if (awaitsGateway) {
            unsignedBatches++;
            unsignedRecords += entries.size();
        } else if (signed == null) {
            writer.finished(sequence);
        } else if (signed.publicationTime().isPresent()) {
            writer.extended(stored, batch.trees());
        } else {
            writer.signed(stored, batch.trees());
        }
        if (!manifest.isGap() && !foundIn.equals(manifest.position().topicId())) {
            writer.batches().accept(writer.keys().byOffset(foundIn, manifest.lastOffset(), sequence), StoreKeys.MARK);
        }
    }

    /**
     * Writes where the chain stands.
     *
     * @param open the position of the next batch
     * @param lastOffset the last offset in that position's topic that is signed, or -1
     * @param next the offset from which records are owed a stamp
     * @param derivedUpTo the last offset whose rejection or other derived records are out already
     */
    public void finish(ChainPosition open, long lastOffset, long next, long derivedUpTo) {
        writer.hashesMarkedBefore(open.sequence());
        writer.readMark(new ReadMark(open.topicId(), next, derivedUpTo));
        writer.head(new ChainHead(open, lastOffset, open.sequence() - unsignedBatches, unsignedRecords));
    }

    private static BiConsumer<Bytes, byte @Nullable []> store(String changelog, int task, RecordSink sink) {
        return (key, value) -> sink.write(changelog, task, key.get(), value);
    }
}

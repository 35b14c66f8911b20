package io.ledgerstamp.app.stamping;

import io.ledgerstamp.app.kafka.source.ReadPosition;
import io.ledgerstamp.app.kafka.streams.StoreWrites;
import io.ledgerstamp.evidence.internal.batch.Manifest;
import io.ledgerstamp.evidence.internal.batch.ManifestEntry;
import io.ledgerstamp.evidence.internal.batch.SealedBatch;
import io.ledgerstamp.evidence.internal.batch.SignedTree;
import io.ledgerstamp.evidence.internal.batch.TopicId;
import java.security.SecureRandom;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Takes one partition's batches through their life: open, sealed, signed, finished, dropped. Each step is written to
 * the stores at once, so any commit finds them whole. Only the stream thread calls it.
 */
final class BatchStore {
    private static final SecureRandom SEEDS = new SecureRandom();

    private final BatchReader reader;
    private final BatchWriter writer;
    private final List<ManifestEntry> open;
    private ChainHead head;
    private @Nullable ReadMark mark;
    /** How many of the open batch's entries the store has. */
    private int saved;

    /**
     * @param hashes null for an event topic
     * @param start where the chain starts, should the store not have it
     */
    BatchStore(
            KeyValueStore<Bytes, byte[]> batches,
            @Nullable KeyValueStore<Bytes, byte[]> hashes,
            StoreKeys keys,
            ChainHead start) {
        this.reader = new BatchReader(batches, keys);
        this.writer = new BatchWriter(
                keys, batches::put, hashes == null ? null : marks -> StoreWrites.putInKeyOrder(hashes, marks));
        this.head = reader.head().orElse(start);
        this.mark = Optional.ofNullable(batches.get(keys.readMark()))
                .map(ReadMark::decode)
                .filter(stored -> stored.topicId().equals(head.open().topicId()))
                .orElse(null);
        this.open = reader.entries(head.open().sequence());
        this.saved = open.size();
    }

    BatchReader reader() {
        return reader;
    }

    ChainHead head() {
        return head;
    }

    int openRecords() {
        return open.size();
    }

    /** The last offset that a batch lists, or names as lost. */
    long lastOffset() {
        return open.isEmpty()
                ? head.lastSealedOffset()
                : open.get(open.size() - 1).offset();
    }

    ReadPosition position() {
        return new ReadPosition(
                head.open().topicId(), Math.max(lastOffset() + 1, mark == null ? 0 : mark.next()), mark != null);
    }

    long derivedUpTo() {
        return mark == null ? -1 : mark.derivedUpTo();
    }

    /** Notes that no record lies between the last one and this offset. */
    void passTo(long next) {
        if (mark == null) {
            writer.head(head);
        }
        mark = new ReadMark(head.open().topicId(), next, derivedUpTo());
        writer.readMark(mark);
    }

    /** The entry is stored by {@link #saveOpen}, which must be called before Kafka Streams can commit. */
    void append(ManifestEntry entry) {
        open.add(entry);
    }

    void saveOpen() {
        writer.entries(head.open().sequence(), open, saved);
        saved = open.size();
    }

    /** Closes the open batch, which must hold a record. */
    SealedBatch seal(long nowMillis) {
        saveOpen();
        SealedBatch sealed = seal(Manifest.of(head.open(), open), nowMillis);
        open.clear();
        saved = 0;
        return sealed;
    }

    /** Closes the open batch, which must be empty, as a gap. */
    SealedBatch sealGap(long firstOffset, long lastOffset, long nowMillis) {
        return seal(Manifest.ofGap(head.open(), firstOffset, lastOffset), nowMillis);
    }

    /** Goes on in a topic that was made anew. The open batch must be empty. */
    void changeTopic(TopicId topicId) {
        moveHead(head.inNewTopic(topicId));
        mark = null;
    }

    /** Records the signatures of the first unsigned batch. */
    void markSigned(StoredBatch batch, List<SignedTree> trees) {
        long sequence = batch.position().sequence();
        if (sequence != head.firstUnsigned()) {
            throw new IllegalStateException("batch " + sequence + " was signed before " + head.firstUnsigned());
        }
        writer.signed(batch, trees);
        moveHead(head.afterSigning(batch.recordCount()));
    }

    /** Passes the first unsigned batch, where no KSI signature is wanted. */
    void markUnsignedForGood(StoredBatch batch) {
        writer.finished(batch.position().sequence());
        moveHead(head.afterSigning(batch.recordCount()));
    }

    void markHandedToRounds(long sequence) {
        writer.handedToRounds(sequence);
    }

    List<Long> unextended(long fromSequence, int limit) {
        StoreKeys keys = reader.keys();
        return BatchReader.marked(
                reader.store(), keys.unextended(fromSequence), keys.unextended(Long.MAX_VALUE), limit);
    }

    void markExtended(StoredBatch batch, List<SignedTree> trees) {
        writer.extended(batch, trees);
    }

    Optional<StoredBatch> firstFinished(long fromSequence) {
        StoreKeys keys = reader.keys();
        return BatchReader.marked(reader.store(), keys.finished(fromSequence), keys.finished(Long.MAX_VALUE), 1)
                .stream()
                .findFirst()
                .map(reader::get);
    }

    /** Forgets a finished batch. Its records stay on their topics. */
    void drop(StoredBatch batch) {
        long sequence = batch.position().sequence();
        writer.dropped(batch.position(), reader.entries(sequence), reader.isHandedToRounds(sequence));
    }

    private SealedBatch seal(Manifest manifest, long nowMillis) {
        byte[] seed = new byte[SealedBatch.SEED_BYTES];
        SEEDS.nextBytes(seed);
        SealedBatch sealed = new SealedBatch(manifest, seed);
        writer.sealed(sealed, nowMillis);
        moveHead(head.afterSealing(manifest));
        return sealed;
    }

    private void moveHead(ChainHead next) {
        head = next;
        writer.head(next);
    }
}

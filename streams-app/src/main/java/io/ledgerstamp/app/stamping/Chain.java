package io.ledgerstamp.app.stamping;

import io.ledgerstamp.app.kafka.source.ReadPosition;
import io.ledgerstamp.app.kafka.source.SourceSignal;
import io.ledgerstamp.evidence.internal.batch.ManifestEntry;
import io.ledgerstamp.evidence.internal.batch.SealedBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One source partition's chain of batches while its task runs. All that matters is in the {@link BatchStore}. */
final class Chain {
    private static final Logger LOG = LoggerFactory.getLogger(Chain.class);

    /** More than any entry takes, so that a full batch leaves room for its signature in the largest value. */
    private static final int MAX_ENTRY_BYTES = 200;

    private final TopicPartition partition;
    private final StampingContext stamping;
    private final BatchStore store;
    private final LongSupplier clockMillis;
    private final BiConsumer<@Nullable String, BatchOutput> outputs;
    private final List<Anchor> anchors = new ArrayList<>();
    private final BatchExpiry expiry;
    private final StampingMeters meters;
    private final Backlog.Share backlog;

    /** Zero for an open batch from before this task started, which is overdue. */
    private long openedAtMillis;

    private boolean skipping;

    Chain(
            StampingContext stamping,
            BatchStore store,
            LongSupplier clockMillis,
            BiConsumer<@Nullable String, BatchOutput> outputs) {
        this.partition = new TopicPartition(
                store.head().open().topic(), store.head().open().partition());

        this.stamping = stamping;
        this.store = store;
        this.clockMillis = clockMillis;
        this.outputs = outputs;
        this.expiry = new BatchExpiry(store, stamping.limits().retention());
        this.meters = new StampingMeters(stamping.meters(), partition.topic());
        this.backlog = stamping.backlog().join(partition);
        ChainParts parts = new ChainParts(partition, stamping, store, expiry, meters, outputs);
        // The rounds come first and use the budget first, so that no batch counts as done before they have it.
        Optional.ofNullable(stamping.sealed()).ifPresent(encoder -> anchors.add(new RoundAnchor(parts, encoder)));
        Optional.ofNullable(stamping.ksi()).ifPresent(ksi -> anchors.add(new KsiAnchor(parts, ksi)));
        reportBatches();
    }

    ReadPosition position() {
        return store.position();
    }

    long lastOffset() {
        return store.lastOffset();
    }

    /** Whether it has nothing to seal or to sign. */
    boolean isIdle() {
        return store.openRecords() == 0
                && store.head().firstUnsigned() == store.head().open().sequence();
    }

    /** Takes the reader's word of the offsets before the next record. */
    void follow(SourceSignal signal) {
        if (!signal.topicId().equals(store.head().open().topicId())) {
            LOG.warn("Topic {} was deleted and made anew; the chain of {} goes on in it", partition.topic(), partition);
            sealWhatIsOpen();
            store.changeTopic(signal.topicId());
        }
        ReadPosition position = store.position();
        if (position.exact() && signal.from() > position.next()) {
            throw new IllegalStateException("offsets " + position.next() + " to " + (signal.from() - 1) + " of "
                    + partition + " were read, but never came to their chain");
        }
        long firstLost = Math.max(signal.from(), store.lastOffset() + 1);
        if (signal.lost() && firstLost < signal.to()) {
            LOG.error(
                    "Offsets {} to {} of {} were removed before they could be read; the gap is signed into the chain",
                    firstLost,
                    signal.to() - 1,
                    partition);
            sealWhatIsOpen();
            long nowMillis = clockMillis.getAsLong();
            offer(store.sealGap(firstLost, signal.to() - 1, nowMillis), nowMillis);
            meters.lost(signal.to() - firstLost);
        }
        if (!position.exact() || signal.to() > store.position().next()) {
            store.passTo(signal.to());
        }
    }

    void add(List<Batchable> records) {
        List<Batchable> admitted = new ArrayList<>(records.size());
        int capacity = capacity();
        for (Batchable record : records) {
            ManifestEntry entry = record.entry();
            if (entry.offset() <= store.lastOffset()) {
                skip(entry);
                continue;
            }
            if (store.openRecords() == 0) {
                openedAtMillis = clockMillis.getAsLong();
            }
            store.append(entry);
            meters.admitted(entry.outcome());
            if (entry.offset() > store.derivedUpTo()) {
                admitted.add(record);
            }
            if (store.openRecords() >= capacity) {
                seal(clockMillis.getAsLong());
            }
        }
        store.saveOpen();
        backlog.setRecords(store.head().unsignedRecords() + store.openRecords());
        outputs.accept(null, new BatchOutput.Admitted(admitted));
    }

    /** Seals an overdue batch, and lets the anchors work. Returns the budget, in records, that is left. */
    int sign(long nowMillis, int budget) {
        if (store.openRecords() > 0 && isOverdue(nowMillis)) {
            seal(nowMillis);
        }
        int left = budget;
        String problem = null;
        for (Anchor anchor : anchors) {
            left = anchor.advance(nowMillis, left);
            problem = problem == null ? anchor.problem() : problem;
        }
        if (left < budget) {
            reportBatches();
        }
        if (backlog.setProblem(problem)) {
            if (problem == null) {
                LOG.info("Batches of {} are being signed again", partition);
            } else {
                LOG.warn("Batches of {} are kept until they can be signed: {}", partition, problem);
            }
        }
        return left;
    }

    /** Returns the budget, in records, that is left. */
    int extendAndDrop(long nowMillis, int budget) {
        anchors.forEach(anchor -> anchor.keepUp(nowMillis));
        return expiry.drop(nowMillis, budget);
    }

    void close() {
        anchors.forEach(Anchor::close);
        stamping.backlog().leave(backlog);
    }

    /** While earlier batches wait for the gateway the open one goes on filling, so a small quota means large batches. */
    private boolean isOverdue(long nowMillis) {
        long ageMillis = Math.abs(nowMillis - openedAtMillis);
        return stamping.backlog().isDraining()
                || (ageMillis >= stamping.limits().maxWait().toMillis()
                        && anchors.stream().noneMatch(Anchor::isCongested));
    }

    private int capacity() {
        int fitting = stamping.limits().maxValueBytes() / MAX_ENTRY_BYTES;
        for (Anchor anchor : anchors) {
            fitting = Math.min(fitting, anchor.capacity());
        }
        return Math.min(stamping.limits().maxRecords(), Math.max(1, fitting));
    }

    private void sealWhatIsOpen() {
        if (store.openRecords() > 0) {
            seal(clockMillis.getAsLong());
        }
    }

    private void seal(long nowMillis) {
        offer(store.seal(nowMillis), nowMillis);
    }

    private void offer(SealedBatch batch, long nowMillis) {
        anchors.forEach(anchor -> anchor.offer(batch, nowMillis));
        reportBatches();
    }

    /** Brokers that lose records which were read, as in an unclean leader election, give their offsets to others. */
    private void skip(ManifestEntry entry) {
        if (!skipping) {
            LOG.error(
                    "{} was cut back, and has other records from offset {}; those up to {} cannot be stamped, as batches list their offsets already",
                    partition,
                    entry.offset(),
                    store.lastOffset());
        }
        skipping = entry.offset() < store.lastOffset();
        meters.skipped();
    }

    private void reportBatches() {
        ChainHead head = store.head();
        long unsigned = head.open().sequence() - head.firstUnsigned();
        backlog.setBatches(
                unsigned,
                unsigned == 0
                        ? Long.MAX_VALUE
                        : store.reader().get(head.firstUnsigned()).sealedAtMillis());
        backlog.setRecords(head.unsignedRecords() + store.openRecords());
        if (unsigned == 0) {
            stamping.backlog().shrank();
        }
    }
}

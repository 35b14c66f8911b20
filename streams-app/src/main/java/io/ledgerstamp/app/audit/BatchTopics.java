package io.ledgerstamp.app.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ledgerstamp.app.anchor.rfc3161.RoundsTopic;
import io.ledgerstamp.app.config.AnchorSettings;
import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.kafka.BatchRecords;
import io.ledgerstamp.app.kafka.OwnValues;
import io.ledgerstamp.app.kafka.RegistryOnDemand;
import io.ledgerstamp.app.kafka.TopicReader;
import io.ledgerstamp.evidence.Finding.Kind;
import io.ledgerstamp.evidence.internal.batch.AnchoredBatch;
import io.ledgerstamp.evidence.internal.batch.MalformedBatchException;
import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import io.ledgerstamp.evidence.internal.check.BatchCatalog;
import io.ledgerstamp.evidence.internal.check.BatchClaim;
import io.ledgerstamp.evidence.internal.check.BatchFault;
import io.ledgerstamp.evidence.internal.check.BatchSelection;
import io.ledgerstamp.evidence.internal.check.Excerpt;
import io.ledgerstamp.evidence.internal.check.ProgressListener;
import io.ledgerstamp.evidence.internal.check.RoundCatalog;
import io.ledgerstamp.evidence.internal.check.RoundChainCheck;
import io.ledgerstamp.evidence.internal.check.Scratch;
import io.ledgerstamp.evidence.internal.check.ScratchKey;
import io.ledgerstamp.evidence.internal.check.SourcePartition;
import io.ledgerstamp.evidence.internal.check.Span;
import io.ledgerstamp.evidence.internal.check.TopicSnapshot;
import io.ledgerstamp.evidence.internal.round.BlindedTree;
import io.ledgerstamp.internal.Buffers;
import io.ledgerstamp.schemas.Batch;
import io.ledgerstamp.schemas.Sealed;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads the three topics that hold batches and their anchors into a catalog. Anybody may have written anything to them. */
public final class BatchTopics {

    private final Settings settings;
    private final TopicReader reader;
    private final RegistryOnDemand registry;
    private final Scratch scratch;
    private final ProgressListener progress;

    /** Where a later reading has to go on in each partition. */
    private final Map<TopicPartition, Excerpt.Part> unread = new LinkedHashMap<>();

    private Excerpt excerpt = Excerpt.EVERYTHING;

    /** That of the record which is being visited. */
    private byte @Nullable [] lastKey;

    BatchTopics(
            Settings settings,
            TopicReader reader,
            RegistryOnDemand registry,
            Scratch scratch,
            ProgressListener progress) {
        this.settings = settings;
        this.reader = reader;
        this.registry = registry;
        this.scratch = scratch;
        this.progress = progress;
    }

    /** Reads the rounds first, so that each batch which they name is on the sealed topic by the time that is read. */
    void read(TopicSnapshot batches, Excerpt parts, BatchSelection selection, BatchCatalog catalog) {
        excerpt = parts;
        noteEnds(batches);
        if (sealedTopic().isEmpty() && visible(TopicNames.of(settings).rounds()).isEmpty()) {
            readSigned(batches, selection, catalog);
            return;
        }
        readRounds(selection, catalog.rounds());
        sealedTopic().ifPresent(topic -> {
            catalog.rounds().chain().reads(topic);
            noteEnds(topic);
        });
        Scratch.Table signedRoots = scratch.newTable();
        readSigned(batches, selection, catalog, (claim, record) -> {
            byte[] root = rootOf(record);
            // An anchor that was late must not move the batch out of a range of times, or into a resumed audit.
            BatchClaim earliest = catalog.rounds()
                    .hold(root)
                    .filter(claim.signingTime()::isAfter)
                    .map(claim::signedAt)
                    .orElse(claim);
            Runnable note = () -> signedRoots.put(ScratchKey.EMPTY.and(root), new byte[0]);
            if (selection.wants(earliest)) {
                add(earliest, selection, catalog, note);
            } else {
                note.run();
            }
        });
        sealedTopic()
                .ifPresent(topic -> forEach(topic, Sealed.class, BatchRecords::claimOf, selection, (claim, record) -> {
                    byte[] root = Buffers.copy(record.getRoot());
                    if (signedRoots.get(ScratchKey.EMPTY.and(root)) == null) {
                        Optional<BatchClaim> inRound =
                                catalog.rounds().hold(root).map(claim::signedAt);
                        // One without a round is not stamped yet, but a later batch may need it for a link.
                        if (inRound.isEmpty() && !catalog.hasLaterThan(claim)) {
                            selection.awaitsRound(claim);
                            goBackTo(claim.place());
                        } else if (selection.wants(inRound.orElse(claim))) {
                            add(inRound.orElse(claim), selection, catalog, () -> {});
                        }
                    }
                }));
        catalog.finish();
    }

    /** What {@link #read} has left for a later reading. */
    Excerpt unread() {
        return new Excerpt(List.copyOf(unread.values()));
    }

    /** Reads the batch topic alone. */
    public void readSigned(TopicSnapshot batches, BatchSelection selection, BatchCatalog catalog) {
        readSigned(batches, selection, catalog, (claim, record) -> {
            if (selection.wants(claim)) {
                add(claim, selection, catalog, () -> {});
            }
        });
    }

    /** Visits all of the sealed topic, once its open transactions have ended. */
    public void forEachSealed(BatchSelection selection, BiConsumer<AnchoredBatch, Instant> visitor) {
        sealedTopic()
                .flatMap(topic -> reader.wholeSnapshot(topic.name()))
                .ifPresent(topic -> forEach(topic, Sealed.class, BatchRecords::claimOf, selection, (claim, record) -> {
                    try {
                        visitor.accept(claim.content().get(), claim.signingTime());
                    } catch (MalformedBatchException e) {
                        selection.fault(new BatchFault(
                                Kind.UNREADABLE_BATCH, claim.place(), claim, "is not a batch: " + e.getMessage()));
                    }
                }));
    }

    /**
     * While the application runs, a snapshot can show a batch on one partition and hide the one before it behind an open
     * transaction on another. So what had been written by then is awaited, to fill such gaps.
     */
    private void readSigned(
            TopicSnapshot batches,
            BatchSelection selection,
            BatchCatalog catalog,
            BiConsumer<BatchClaim, Batch> visitor) {
        TopicSnapshot rest = reader.writtenAfter(batches);
        forEach(batches, Batch.class, BatchRecords::claimOf, selection, visitor);
        forEach(rest, Batch.class, BatchRecords::claimOf, selection, (claim, record) -> {
            if (catalog.hasLaterThan(claim)) {
                visitor.accept(claim, record);
            }
        });
        catalog.finish();
    }

    private void readRounds(BatchSelection selection, RoundCatalog catalog) {
        BiConsumer<RecordPlace, String> unsound =
                (place, why) -> selection.fault(new BatchFault(Kind.UNREADABLE_BATCH, place, null, why));
        RoundChainCheck chain = catalog.chain();
        TopicSnapshot topic = visible(TopicNames.of(settings).rounds()).orElse(null);
        if (topic == null) {
            return;
        }
        chain.reads(topic);
        try (RoundsTopic rounds = new RoundsTopic(settings, reader, registry)) {
            Span all = rounds.refresh(unsound);
            TopicSnapshot now = new TopicSnapshot(topic.name(), topic.id(), Map.of(RoundsTopic.ROUNDS, all));
            noteEnds(now);
            long next = all.start();
            for (Span offsets : excerpt.spansIn(now, RoundsTopic.ROUNDS)) {
                if (offsets.start() > next) {
                    chain.skip();
                }
                next = offsets.end();
                rounds.forEach(offsets, unsound, round -> {
                    chain.follow(round.place(), round.header(), selection::fault);
                    if (round.header().runs().stream().anyMatch(run -> selection.wantsTopic(run.topic()))) {
                        catalog.add(round.place(), rounds.evidenceOf(round), selection::fault);
                        catalog.name(round.place(), round.header(), selection);
                    }
                    // The next round is held against the last.
                    noteEnds(now);
                    goBackTo(round.place());
                    progress.progress(topic.name(), round.place().offset() - offsets.start(), offsets.length());
                    return true;
                });
            }
        }
    }

    private void noteEnds(TopicSnapshot topic) {
        topic.partitions()
                .forEach((partition, span) -> unread.put(
                        new TopicPartition(topic.name(), partition),
                        Excerpt.Part.of(topic, partition, span.end(), Long.MAX_VALUE)));
    }

    private void goBackTo(RecordPlace place) {
        unread.computeIfPresent(
                new TopicPartition(place.topic(), place.partition()),
                (partition, part) -> new Excerpt.Part(
                        part.topic(),
                        part.topicId(),
                        part.partition(),
                        new Span(Math.min(place.offset(), part.offsets().start()), Long.MAX_VALUE)));
    }

    Optional<TopicSnapshot> sealedTopic() {
        return visible(TopicNames.of(settings).sealed());
    }

    /** Rights that were given for KSI alone stay enough for it. */
    private Optional<TopicSnapshot> visible(String topic) {
        try {
            return reader.snapshot(topic);
        } catch (SettingException denied) {
            if (AnchorSettings.uses(settings, AnchorSettings.Kind.RFC3161)) {
                throw denied;
            }
            return Optional.empty();
        }
    }

    /** Visits the batches of the wanted topics, and reports what is no batch. */
    private <T extends SpecificRecord> void forEach(
            TopicSnapshot topic,
            Class<T> type,
            BiFunction<RecordPlace, T, BatchClaim> claimOf,
            BatchSelection selection,
            BiConsumer<BatchClaim, T> visitor) {
        OwnValues<T> decoder = new OwnValues<>(type, registry);
        reader.forEach(topic, excerpt, progress, (place, record) -> {
            String keyed = BatchRecords.chainOf(record.key())
                    .map(SourcePartition::topic)
                    .orElse(null);
            Consumer<String> unreadable =
                    reason -> selection.fault(new BatchFault(Kind.UNREADABLE_BATCH, place, null, reason));
            if (keyed != null && !selection.wantsTopic(keyed)) {
                return;
            }
            if (record.value() == null) {
                unreadable.accept("is a tombstone"
                        + (keyed == null
                                ? ""
                                : ", which makes compaction delete batch " + new String(record.key(), UTF_8)));
                return;
            }
            T batch = decoder.decode(record.value(), why -> unreadable.accept("is not a batch: " + why))
                    .orElse(null);
            BatchClaim claim = batch == null ? null : claimOf.apply(place, batch);
            if (claim != null && keyed != null && !keyed.equals(claim.topic())) {
                selection.fault(
                        new BatchFault(Kind.BAD_SIGNATURE, place, null, "has the key of another topic's batch"));
            } else if (batch != null && claim != null && selection.wantsTopic(claim.topic())) {
                lastKey = record.key();
                visitor.accept(claim, batch);
            }
        });
    }

    private void add(BatchClaim claim, BatchSelection selection, BatchCatalog catalog, Runnable ifKept) {
        byte[] key = lastKey;
        catalog.add(claim, selection::fault, () -> {
            if (!Arrays.equals(key, BatchRecords.key(claim).getBytes(UTF_8))) {
                selection.fault(new BatchFault(
                        Kind.BAD_SIGNATURE,
                        claim.place(),
                        claim,
                        "is not under its own key, so compaction may let it replace another"));
            }
            ifKept.run();
        });
    }

    /** No bytes for a record that is malformed, which the catalog reports. */
    private static byte[] rootOf(Batch record) {
        try {
            return new BlindedTree(BatchRecords.sealed(record.getManifest(), record.getBlindingSeed())).root();
        } catch (MalformedBatchException e) {
            return new byte[0];
        }
    }
}

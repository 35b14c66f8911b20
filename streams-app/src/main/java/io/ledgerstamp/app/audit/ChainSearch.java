package io.ledgerstamp.app.audit;

import io.ledgerstamp.app.kafka.BatchRecords;
import io.ledgerstamp.app.kafka.TopicReader;
import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import io.ledgerstamp.evidence.internal.batch.SourceRecord;
import io.ledgerstamp.evidence.internal.check.BatchClaim;
import io.ledgerstamp.evidence.internal.check.RecordCursor;
import io.ledgerstamp.evidence.internal.check.SourcePartition;
import io.ledgerstamp.evidence.internal.check.Span;
import io.ledgerstamp.evidence.internal.check.TopicSnapshot;
import io.ledgerstamp.evidence.internal.folder.ChainWindow;
import io.ledgerstamp.evidence.internal.folder.ExportFilter;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a range of batches lies in one partition of the batch topic or the sealed topic, by bisection. A chain's
 * batches stand there in order, and so do their extended forms, which follow weeks later and outlive the others.
 * Nothing that it reads is verified, so what it finds is only a hint.
 */
final class ChainSearch {
    /** Fewer offsets than these are read rather than bisected. */
    private static final int NEAR = 16;

    /** How far a probe looks for a kind of record that may not be there at all. */
    private static final long PATIENCE_BYTES = 2 << 20;

    /** How far the application's clock, which dates the records, may be behind the service's. */
    static final Duration CLOCK_SKEW = Duration.ofMinutes(5);

    /** A batch's record. */
    record Sighting(BatchClaim claim, boolean extended) {
        SourcePartition chain() {
            return claim.chain();
        }
    }

    /**
     * A topic of batches.
     *
     * @param extendedFrom gives, for the time of a batch, the earliest at which its extended form can have been written
     */
    record Log(
            TopicSnapshot snapshot,
            BiFunction<RecordPlace, byte[], Optional<Sighting>> decoder,
            Function<Instant, Optional<Instant>> extendedFrom) {}

    private final TopicReader reader;
    private final Log log;
    private final int partition;
    private final ExportFilter range;
    private final Span whole;
    private final Map<SourcePartition, ChainWindow> settled = new HashMap<>();
    private final Map<SourcePartition, Instant> earliest = new HashMap<>();
    private final OneHistory history;
    private final Map<SourcePartition, Long> wantedUpTo;
    private final Set<SourcePartition> watched = new HashSet<>();
    private final Set<SourcePartition> cutShort = new HashSet<>();
    private final Consumer<BatchClaim> listener;

    /**
     * @param chains each with a sequence number that is to be reached whatever the range says, or -1
     * @param listener hears of each batch of the chains in what is found
     */
    ChainSearch(
            TopicReader reader,
            Log log,
            int partition,
            Map<SourcePartition, Long> chains,
            ExportFilter range,
            OneHistory history,
            Consumer<BatchClaim> listener) {
        this.reader = reader;
        this.log = log;
        this.partition = partition;
        this.range = range;
        this.whole = log.snapshot().span(partition);
        this.listener = listener;
        this.history = history;
        this.wantedUpTo = chains;
        watched.addAll(chains.keySet());
        chains.keySet().forEach(chain -> settled.put(chain, new ChainWindow()));
    }

    /** The offsets that hold the range in its newest form, with the batch on each side. Empty if it has to be all. */
    Optional<List<Span>> find() {
        Span first = scan(lowest(settled.keySet(), this::startOf), ChainWindow::isClosed);
        cutShort.addAll(settled.keySet());
        cutShort.removeAll(lacking(ChainWindow::isClosed));
        Predicate<ChainWindow> done = window -> window.isClosed() && window.isUnbroken();
        Span second = first.end() == whole.end()
                ? Span.NONE
                : scan(lowest(lacking(done), chain -> startOfExtended(chain, first.end())), done);
        return history.isRefuted() ? Optional.empty() : Optional.of(List.of(first, second));
    }

    /** Shows the history the oldest batches of these chains, which may have none here. */
    void lookAtBeginnings(Set<SourcePartition> chains) {
        watched.addAll(chains);
        Set<SourcePartition> unseen = new HashSet<>(chains);
        long from = whole.start();
        while (!unseen.isEmpty() && !history.isRefuted()) {
            Predicate<Sighting> isNew = sighting -> unseen.contains(sighting.chain());

            if (firstAmong(open(from, whole.end()), PATIENCE_BYTES, isNew).isEmpty()) {
                from = new Span(from, whole.end())
                        .bisect(
                                NEAR,
                                (low, high) -> firstAmong(open(low, whole.end()), PATIENCE_BYTES, isNew)
                                        .isEmpty());
            }
            Optional<Sighting> first = firstAmong(open(from, whole.end()), Long.MAX_VALUE, isNew);
            if (first.isEmpty()) {
                return;
            }
            from = first.get().claim().place().offset();
            firstAmong(open(from, whole.end()), PATIENCE_BYTES, sighting -> {
                unseen.remove(sighting.chain());
                return false;
            });
        }
    }

    /** The chains that were seen to go on after the range. */
    Set<SourcePartition> cutShort() {
        return cutShort;
    }

    /** It looks ever further back from the end, so that the years before a chain began are never read. */
    private long startOf(SourcePartition chain) {
        long high = whole.end();
        for (long step = NEAR; high - step > whole.start(); step *= 4) {
            if (liesAfter(chain, high - step, high)) {
                return new Span(high - step, high).bisect(NEAR, (from, to) -> liesAfter(chain, from, to));
            }
            high -= step;
        }
        return new Span(whole.start(), high).bisect(NEAR, (from, to) -> liesAfter(chain, from, to));
    }

    private long startOfExtended(SourcePartition chain, long notBefore) {
        long low = Optional.ofNullable(earliest.get(chain))
                .flatMap(log.extendedFrom())
                .flatMap(time -> reader.offsetAt(
                        log.snapshot().name(),
                        partition,
                        Math.max(0, time.minus(CLOCK_SKEW).toEpochMilli())))
                .orElse(notBefore);
        return new Span(Math.max(low, notBefore), whole.end())
                .bisect(
                        NEAR,
                        (from, to) -> firstAmong(
                                        open(from, to),
                                        PATIENCE_BYTES,
                                        sighting -> sighting.extended()
                                                && sighting.chain().equals(chain))
                                .filter(sighting -> isBefore(sighting.claim()))
                                .isPresent());
    }

    /** Whether the range begins after this offset. Old batches that are being extended do not tell at once. */
    private boolean liesAfter(SourcePartition chain, long from, long to) {
        RecordCursor records = open(from, to);
        Predicate<Sighting> own = sighting -> sighting.chain().equals(chain);
        Predicate<Sighting> telling = sighting -> !sighting.extended() || !isBefore(sighting.claim());
        return firstAmong(records, Long.MAX_VALUE, own)
                .map(first -> telling.test(first)
                        ? first
                        : firstAmong(records, PATIENCE_BYTES, own.and(telling)).orElse(first))
                .filter(sighting -> isBefore(sighting.claim()))
                .isPresent();
    }

    private Optional<Sighting> firstAmong(RecordCursor records, long maxBytes, Predicate<Sighting> wanted) {
        long bytes = 0;
        for (SourceRecord record = records.next(); record != null && bytes < maxBytes; record = records.next()) {
            Sighting sighting = sight(record);
            if (sighting != null && wanted.test(sighting)) {
                return Optional.of(sighting);
            }
            bytes += record.size();
        }
        return Optional.empty();
    }

    private RecordCursor open(long from, long to) {
        return reader.open(log.snapshot().name(), partition, new Span(from, to));
    }

    private Span scan(long from, Predicate<ChainWindow> done) {
        Set<SourcePartition> open = lacking(done);
        RecordCursor records = open(from, whole.end());
        long end = from;
        while (!open.isEmpty() && !history.isRefuted()) {
            SourceRecord record = records.next();
            if (record == null) {
                return new Span(from, whole.end());
            }
            end = record.offset() + 1;
            Sighting sighting = sight(record);
            if (sighting != null && settled.containsKey(sighting.chain()) && done.test(settle(sighting))) {
                open.remove(sighting.chain());
            }
        }
        return new Span(from, end);
    }

    /** A batch in the range counts only in the form that it will keep. */
    private ChainWindow settle(Sighting sighting) {
        BatchClaim claim = sighting.claim();
        ChainWindow window = Objects.requireNonNull(settled.get(sighting.chain()));
        boolean before = isBefore(claim);
        boolean after = range.liesAfter(claim.firstOffset(), claim.signingTime())
                && claim.sequence() >= wantedUpTo.getOrDefault(sighting.chain(), -1L);
        if (!before && !after && range.boundsOffsets()) {
            history.seeInRange(claim);
        }
        if (before
                || after
                || sighting.extended()
                || log.extendedFrom().apply(claim.signingTime()).isEmpty()) {
            window.see(claim.sequence(), before, after);
        }
        earliest.merge(
                sighting.chain(),
                claim.signingTime(),
                before ? BinaryOperator.maxBy(Instant::compareTo) : (known, later) -> known);
        listener.accept(claim);
        return window;
    }

    private @Nullable Sighting sight(SourceRecord record) {
        Sighting sighting = BatchRecords.chainOf(record.key())
                .filter(watched::contains)
                .map(chain -> record.value())
                .flatMap(value ->
                        log.decoder().apply(new RecordPlace(log.snapshot().name(), partition, record.offset()), value))
                .orElse(null);
        if (sighting == null || !watched.contains(sighting.chain())) {
            return null;
        }
        history.see(sighting.claim(), sighting.extended());
        return sighting;
    }

    private boolean isBefore(BatchClaim claim) {
        return range.liesBefore(claim.lastOffset(), claim.signingTime());
    }

    private Set<SourcePartition> lacking(Predicate<ChainWindow> done) {
        Set<SourcePartition> chains = new HashSet<>(settled.keySet());
        chains.removeIf(chain -> done.test(Objects.requireNonNull(settled.get(chain))));
        return chains;
    }

    private long lowest(Set<SourcePartition> chains, ToLongFunction<SourcePartition> start) {
        return chains.stream().mapToLong(start).min().orElse(whole.end());
    }
}

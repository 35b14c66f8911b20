package io.ledgerstamp.app.anchor.rfc3161;

import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.kafka.OwnValues;
import io.ledgerstamp.app.kafka.RegistryOnDemand;
import io.ledgerstamp.app.kafka.TopicReader;
import io.ledgerstamp.evidence.internal.batch.MalformedBatchException;
import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import io.ledgerstamp.evidence.internal.batch.SourceRecord;
import io.ledgerstamp.evidence.internal.check.RecordCursor;
import io.ledgerstamp.evidence.internal.check.SourcePartition;
import io.ledgerstamp.evidence.internal.check.Span;
import io.ledgerstamp.evidence.internal.check.TopicSnapshot;
import io.ledgerstamp.evidence.internal.round.AnchoredRound;
import io.ledgerstamp.schemas.Round;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/** Reads the rounds and their renewals. Anybody may have written anything there. For one thread. */
public final class RoundsTopic implements AutoCloseable {
    public static final int ROUNDS = 0;
    static final int RENEWALS = 1;

    private final String name;
    private final TopicReader reader;
    private final OwnValues<Round> values;
    private final Renewals renewals;

    /** The reader stays the caller's, and its cursors end each other as ever. */
    public RoundsTopic(Settings settings, TopicReader reader, RegistryOnDemand registry) {
        this.name = TopicNames.of(settings).rounds();
        this.reader = reader;
        this.values = new OwnValues<>(Round.class, registry);
        this.renewals = new Renewals(settings, values);
    }

    /** Takes in new renewals, and gives the offsets of the rounds as they are now. */
    public Span refresh(BiConsumer<RecordPlace, String> unsound) {
        Optional<TopicSnapshot> topic = reader.snapshot(name);
        topic.ifPresent(found -> renewals.readUpTo(found.span(RENEWALS), unsound));
        return topic.map(found -> found.span(ROUNDS)).orElse(Span.NONE);
    }

    /** Visits rounds for as long as the visitor returns true. */
    public void forEach(Span offsets, BiConsumer<RecordPlace, String> unsound, Predicate<RoundRecord> visitor) {
        RecordCursor records = reader.open(name, ROUNDS, offsets);
        for (SourceRecord record = records.next(); record != null; record = records.next()) {
            RecordPlace place = new RecordPlace(name, ROUNDS, record.offset());
            try {
                if (!visitor.test(RoundRecord.of(place, record.timestamp(), decode(values, record)))) {
                    return;
                }
            } catch (MalformedBatchException e) {
                unsound.accept(place, "is not a round: " + e.getMessage());
            }
        }
    }

    /** The round's tokens, each with its renewals. Throws {@link MalformedBatchException} for a token that is not its own. */
    public AnchoredRound evidenceOf(RoundRecord round) {
        AnchoredRound first = round.anchored();
        return new AnchoredRound(
                first.number(),
                first.root(),
                first.evidence().stream()
                        .map(token -> renewals.renew(first.number(), token))
                        .toList());
    }

    /** The offsets of the rounds from the first that can hold a batch sealed at that time, until these batches are named. */
    public Span naming(Map<SourcePartition, Long> sequences, long sealedAtMillis) {
        Span rest = since(Math.max(0, sealedAtMillis));
        Map<SourcePartition, Long> unnamed = new HashMap<>(sequences);
        AtomicLong end = new AtomicLong(rest.end());
        AtomicLong number = new AtomicLong(-1);
        forEach(rest, (place, why) -> {}, round -> {
            // A later token writes its round again.
            if (unnamed.isEmpty() && round.header().number() != number.get()) {
                end.set(round.place().offset());
                return false;
            }
            number.set(round.header().number());
            round.header()
                    .runs()
                    .forEach(run -> unnamed.computeIfPresent(
                            new SourcePartition(run.topic(), run.partition()),
                            (chain, last) -> run.firstSequence() + run.roots().size() > last ? null : last));
            return true;
        });
        return new Span(rest.start(), end.get());
    }

    /** The newest round, looked for ever further back, since markers and junk may follow it. */
    Optional<RoundRecord> last() {
        Span all = refresh((place, why) -> {});
        AtomicReference<RoundRecord> last = new AtomicReference<>();
        for (long end = all.end(), length = 4; last.get() == null && end > all.start(); end -= length, length *= 2) {
            forEach(new Span(Math.max(all.start(), end - length), end), (place, why) -> {}, round -> {
                last.set(round);
                return true;
            });
        }
        return Optional.ofNullable(last.get());
    }

    /** The offsets of the rounds that can hold a batch which was sealed at this time. */
    Span since(long sealedAtMillis) {
        Span all = refresh((place, why) -> {});
        return new Span(
                all.length() == 0
                        ? all.end()
                        : Math.min(
                                all.end(),
                                reader.offsetAt(name, ROUNDS, sealedAtMillis).orElse(all.end())),
                all.end());
    }

    Renewals renewals() {
        return renewals;
    }

    static Round decode(OwnValues<Round> values, SourceRecord record) {
        if (record.value() == null) {
            throw new MalformedBatchException("it is a tombstone");
        }
        return values.decode(record.value(), why -> {
                    throw new MalformedBatchException(why);
                })
                .orElseThrow();
    }

    @Override
    public void close() {
        renewals.close();
    }
}

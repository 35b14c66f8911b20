package io.ledgerstamp.app.xrpl.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ledgerstamp.app.config.IndexSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.kafka.Changelogs;
import io.ledgerstamp.app.kafka.RecordSink;
import io.ledgerstamp.app.xrpl.index.IndexInput.StateEnd;
import io.ledgerstamp.app.xrpl.index.IndexInput.StateObject;
import io.ledgerstamp.evidence.internal.check.ProgressListener;
import io.ledgerstamp.evidence.internal.check.Scratch;
import io.ledgerstamp.evidence.internal.check.ScratchKey;
import io.ledgerstamp.schemas.KeyletChange;
import io.ledgerstamp.schemas.Source;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Builds the index anew in scratch tables, and writes it to an empty changelog. Changes that were on their way to the
 * index when its state was lost have never reached the keylets topic, so it publishes those, and no others.
 */
public final class RestoredIndex {
    private static final int CHANGES_PER_FLUSH = 20_000;
    private static final byte[] NOTHING = {};

    /** Changes pass from one source partition to one index partition in the order of their offsets. */
    private record Route(int source, int index) {}

    /**
     * What became of the changes that the keylets topic lacks.
     *
     * @param published the changes that were published now
     * @param doubtful the changes that were not, since the keylets topic may have had them and let them expire
     */
    public record Result(long published, long doubtful) {}

    private final KeyRanges ranges;
    private final IndexFormats formats;
    private final KeyletRecords records;
    private final TopicNames topics;
    private final RecordSink sink;
    private final StateReader stateReader;
    private final Scratch.Table entries;
    private final Scratch.Table told;
    private final Scratch.Table untold;
    private final List<IndexProgress> progress = new ArrayList<>();
    private final List<IndexWriter> writers = new ArrayList<>();
    private final Map<Route, Long> toldUpTo = new HashMap<>();
    private long untoldCount;
    private long applied;
    private long published;
    private long doubtful;

    public RestoredIndex(Settings settings, IndexFormats formats, Scratch scratch, RecordSink sink) {
        this.ranges = new KeyRanges(settings.get(IndexSettings.PARTITIONS));
        this.formats = formats;
        this.records = KeyletRecords.of(settings);
        this.topics = TopicNames.of(settings);
        this.sink = sink;
        this.stateReader = new StateReader(ranges, formats);
        this.entries = scratch.newTable();
        this.told = scratch.newTable();
        this.untold = scratch.newTable();
        for (int partition = 0; partition < ranges.partitions(); partition++) {
            ScratchKey prefix = ScratchKey.of(partition);
            progress.add(new IndexProgress());
            writers.add(new IndexWriter(
                    tableOf(prefix),
                    writes -> writes.forEach(write ->
                            entries.put(prefix.and(write.key.get()), Objects.requireNonNullElse(write.value, NOTHING))),
                    progress.get(partition),
                    HistoryRetention.of(settings).enabled(),
                    new EmptyRanges()));
        }
    }

    /** Takes note of a record of the keylets topic. These come before any transaction. */
    public void wasTold(KeyletChange change) {
        told.put(keyOf(change), NOTHING);
    }

    /** Takes a record of the state topic. If it is refused, the receiver gets the rejection's key and value. */
    public void addState(Source source, byte @Nullable [] value, BiConsumer<String, byte[]> rejections) {
        stateReader.read(source, value, (destination, bytes) -> {
            if (destination instanceof StateReader.ToRejected rejected) {
                rejections.accept(rejected.key(), bytes);
            } else if (destination instanceof StateReader.ToIndex to) {
                IndexInput input = IndexInput.decode(bytes);
                if (input instanceof StateObject object) {
                    writer(to.partition()).seed(object);
                } else if (input instanceof StateEnd end) {
                    progress.get(to.partition()).expectSeedObjects(end.ledgerIndex(), end.objects());
                }
            }
        });
    }

    /** The newest ledger whose state has reached every partition whole, or zero. */
    public long seededLedger() {
        return progress.stream()
                .mapToLong(partition -> partition.stateLedger)
                .min()
                .orElse(0);
    }

    /** Its history ages from the given time. */
    public void add(LedgerChanges transaction, Instant indexedAt) {
        Source source = transaction.source();
        for (Change change : Change.allOf(transaction)) {
            Pack pack = new Pack(source.getTopic(), source.getPartition(), List.of(change), List.of());
            Route route = routeOf(pack);
            if (told.get(keyOf(records.of(pack, change, true))) != null) {
                toldUpTo.merge(route, change.offset(), Math::max);
                writer(route.index()).apply(change, indexedAt.getEpochSecond());
            } else {
                // It waits for all that consumers know of, to tell them rightly whether it is superseded.
                untold.put(ScratchKey.of(untoldCount++).and(indexedAt.getEpochSecond()), pack.encode());
            }
        }
        // Nothing is asked of the index before it has the untold changes too.
        WholeLedgers.Arrival.of(transaction).ifPresent(arrival -> writers.forEach(writer -> writer.count(arrival)));
    }

    /** Publishes and writes. It must know whether the keylets topic has lost its first records. */
    public Result finish(Changelogs changelogs, boolean keyletsExpired, ProgressListener listener) {
        untold.forEach(
                ScratchKey.EMPTY,
                (key, value) -> applyUntold(
                        (Pack) IndexInput.decode(value), ByteBuffer.wrap(key).getLong(Long.BYTES), keyletsExpired));
        sink.commit();
        String changelog = changelogs.topicOf(IndexProcessor.STORE);
        for (int number = 0; number < ranges.partitions(); number++) {
            int partition = number;
            writers.get(partition).flush();
            entries.forEach(ScratchKey.of(partition), (key, value) -> {
                if (value.length > 0) {
                    sink.write(changelog, partition, key, value);
                }
            });
            sink.commit();
            listener.progress(changelog, partition + 1L, ranges.partitions());
        }
        return new Result(published, doubtful);
    }

    private void applyUntold(Pack pack, long indexedAtSecond, boolean keyletsExpired) {
        Change change = pack.changes().get(0);
        Route route = routeOf(pack);
        KeyletChange record = records.of(pack, change, writer(route.index()).apply(change, indexedAtSecond));
        Long lastTold = toldUpTo.get(route);
        if (lastTold == null && keyletsExpired) {
            doubtful++;
        } else if (lastTold == null || change.offset() >= lastTold) {
            sink.write(
                    topics.keylets(),
                    null,
                    record.getKeylet().getBytes(UTF_8),
                    formats.keylets().apply(record));
            published++;
        }
    }

    /** A deleted entry has no bytes. */
    private IndexTable tableOf(ScratchKey prefix) {
        return new IndexTable() {
            @Override
            public byte @Nullable [] get(Bytes key) {
                byte[] value = entries.get(prefix.and(key.get()));
                return value == null || value.length == 0 ? null : value;
            }

            @Override
            public void walk(Bytes from, Bytes to, BiPredicate<Bytes, byte[]> visitor) {
                entries.walk(
                        prefix,
                        from.get(),
                        to.get(),
                        (key, value) -> value.length == 0 || visitor.test(Bytes.wrap(key), value));
            }
        };
    }

    private IndexWriter writer(int partition) {
        if (++applied % CHANGES_PER_FLUSH == 0) {
            sink.commit();
            writers.forEach(IndexWriter::flush);
        }
        return writers.get(partition);
    }

    private Route routeOf(Pack single) {
        return new Route(
                single.partition(), ranges.partitionOf(single.changes().get(0).keylet()));
    }

    /** With the transaction's hash, since a topic that was made anew uses its offsets again. */
    private static ScratchKey keyOf(KeyletChange change) {
        Source source = change.getSource();
        return ScratchKey.of(source.getPartition())
                .and(source.getOffset())
                .and(change.getKeylet())
                .and(change.getTransactionHash());
    }
}

package io.ledgerstamp.app.xrpl.index;

import io.ledgerstamp.app.kafka.query.RunningStores;
import io.ledgerstamp.app.kafka.streams.RecordRun;
import io.ledgerstamp.app.kafka.streams.TaskConsumer;
import io.ledgerstamp.app.xrpl.index.IndexInput.StateEnd;
import io.ledgerstamp.app.xrpl.index.IndexInput.StateObject;
import io.ledgerstamp.schemas.KeyletChange;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Keeps one partition of the index, and tells consumers of each change. */
final class IndexProcessor extends ContextualProcessor<Integer, byte[], String, KeyletChange> {
    static final String STORE = "keylet-index";
    static final Duration SWEEP_INTERVAL = Duration.ofMillis(500);

    private static final int SWEEP_ENTRIES = 2_000;

    private final HistoryRetention retention;
    private final KeyletRecords records;
    private final RunningStores runningStores;

    @SuppressWarnings("NullAway.Init")
    private IndexProgress progress;

    @SuppressWarnings("NullAway.Init")
    private IndexWriter writer;

    @SuppressWarnings("NullAway.Init")
    private KeyValueStore<Bytes, byte[]> store;

    private boolean inherits;

    private RunningStores.@Nullable Lease lease;

    IndexProcessor(HistoryRetention retention, KeyletRecords records, RunningStores runningStores) {
        this.records = records;

        this.retention = retention;
        this.runningStores = runningStores;
    }

    @Override
    public void init(ProcessorContext<String, KeyletChange> context) {
        super.init(context);
        store = context.getStateStore(STORE);
        EmptyRanges empty = new EmptyRanges();
        progress = IndexProgress.load(store);
        writer = new IndexWriter(store, progress, retention.enabled(), empty);
        Sweeper sweeper = new Sweeper(store, progress, retention);
        inherits = Inbox.holdsAny(store);
        TaskConsumer.tickAndCommit(context, now -> {});
        context.schedule(SWEEP_INTERVAL, PunctuationType.WALL_CLOCK_TIME, now -> {
            if (applyInherited() || writer.isBehind()) {
                writer.flush();
            }
            sweeper.step(TimeUnit.MILLISECONDS.toSeconds(now), SWEEP_ENTRIES);
        });
        lease = runningStores.open(STORE, context.taskId().partition(), empty);
    }

    @Override
    public void process(Record<Integer, byte[]> record) {
        applyInherited();
        for (ConsumerRecord<byte[], byte[]> each : RecordRun.in(record, context())) {
            Header details = each.headers().lastHeader(Pack.DETAILS_HEADER);
            IndexInput input =
                    IndexInput.decode(details == null ? each.value() : Pack.join(each.value(), details.value()));
            if (input instanceof Pack pack) {
                apply(pack);
            } else if (input instanceof StateObject object) {
                writer.seed(object);
            } else if (input instanceof StateEnd end) {
                progress.expectSeedObjects(end.ledgerIndex(), end.objects());
            }
        }
        writer.flush();
    }

    @Override
    public void close() {
        if (lease != null) {
            lease.close();
        }
    }

    private boolean applyInherited() {
        boolean any = inherits;
        if (any) {
            Inbox.drain(store, this::apply);
            inherits = false;
        }
        return any;
    }

    private void apply(Pack pack) {
        long now = context().currentSystemTimeMs();
        for (Change change : pack.changes()) {
            KeyletChange output = records.of(pack, change, writer.apply(change, TimeUnit.MILLISECONDS.toSeconds(now)));
            context().forward(new Record<>(output.getKeylet(), output, now));
        }
        pack.arrivals().forEach(writer::count);
    }
}

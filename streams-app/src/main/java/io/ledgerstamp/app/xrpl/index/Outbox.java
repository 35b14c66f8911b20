package io.ledgerstamp.app.xrpl.index;

import io.ledgerstamp.schemas.Source;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Sends each index partition its share of the changes of a run of transactions, as one record.
 *
 * <p>The first release gathered them in a store, in chunks numbered from 0. What it has left there goes first.
 */
final class Outbox extends ContextualProcessor<Void, List<LedgerChanges>, Integer, byte[]> {
    static final String STORE = "keylet-outbox";

    /** Keeps a pack to about half of the megabyte that a topic takes by default. */
    private static final int MAX_PACK_SIZE = 4_096;

    private final KeyRanges ranges;
    private final Map<Integer, Pack> packs = new TreeMap<>();

    Outbox(KeyRanges ranges) {
        this.ranges = ranges;
    }

    @Override
    public void init(ProcessorContext<Integer, byte[]> context) {
        super.init(context);
        packs.clear();
        if (store().get(0) != null) {
            context.schedule(Duration.ofMillis(100), PunctuationType.WALL_CLOCK_TIME, now -> sendInherited());
        }
    }

    @Override
    public void process(Record<Void, List<LedgerChanges>> record) {
        sendInherited();
        for (LedgerChanges transaction : record.value()) {
            Source source = transaction.source();
            Change.allOf(transaction).forEach(change -> add(source.getTopic(), source.getPartition(), change));
            // After the changes, so that it reaches no partition before them.
            WholeLedgers.Arrival.of(transaction)
                    .ifPresent(arrival -> add(source.getTopic(), source.getPartition(), arrival));
        }
        sendAll();
    }

    private void sendInherited() {
        for (int number = 0; store().get(number) != null; number++) {
            Pack chunk = (Pack) IndexInput.decode(store().delete(number));
            chunk.changes().forEach(change -> add(chunk.topic(), chunk.partition(), change));
            chunk.arrivals().forEach(arrival -> add(chunk.topic(), chunk.partition(), arrival));
        }
        sendAll();
    }

    private void add(String topic, int sourcePartition, Change change) {
        packWithRoom(topic, sourcePartition, ranges.partitionOf(change.keylet()))
                .changes()
                .add(change);
    }

    private void add(String topic, int sourcePartition, WholeLedgers.Arrival arrival) {
        for (int partition = 0; partition < ranges.partitions(); partition++) {
            packWithRoom(topic, sourcePartition, partition).arrivals().add(arrival);
        }
    }

    private Pack packWithRoom(String topic, int sourcePartition, int partition) {
        Pack pack = packs.get(partition);
        if (pack == null || pack.size() == MAX_PACK_SIZE) {
            if (pack != null) {
                send(partition, pack);
            }
            pack = new Pack(topic, sourcePartition);
            packs.put(partition, pack);
        }
        return pack;
    }

    private void sendAll() {
        packs.forEach(this::send);
        packs.clear();
    }

    private void send(int partition, Pack pack) {
        context()
                .forward(new Record<>(
                        partition,
                        pack.bare(),
                        context().currentSystemTimeMs(),
                        new RecordHeaders().add(Pack.DETAILS_HEADER, pack.details())));
    }

    private KeyValueStore<Integer, byte[]> store() {
        return context().getStateStore(STORE);
    }
}

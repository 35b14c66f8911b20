package io.ledgerstamp.app.xrpl.index;

import static org.assertj.core.api.Assertions.assertThat;

import io.ledgerstamp.app.kafka.query.Deadline;
import io.ledgerstamp.app.kafka.query.PartitionStores;
import io.ledgerstamp.app.kafka.query.Queries;
import io.ledgerstamp.app.kafka.query.QueryType;
import io.ledgerstamp.internal.Hex;
import io.ledgerstamp.ledger.AccountId;
import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.Keylet;
import io.ledgerstamp.ledger.Network;
import io.ledgerstamp.ledger.hook.HookResult;
import io.ledgerstamp.schemas.LedgerState;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.apache.kafka.streams.state.Stores;

/** The index's writer, sweeper and queries on any number of in-memory partitions, without a topology. */
final class MemoryIndex implements Queries {
    static final Duration RETENTION = Duration.ofDays(1);

    final List<KeyValueStore<Bytes, byte[]>> stores = new ArrayList<>();
    long nowSecond = Instant.now().getEpochSecond();

    private final KeyRanges ranges;
    private final HistoryRetention retention = new HistoryRetention(true, RETENTION);
    private final KeyletIndex index;
    private final List<IndexProgress> progress = new ArrayList<>();
    private final List<IndexWriter> writers = new ArrayList<>();
    private final List<EmptyRanges> empty = new ArrayList<>();
    private final Deadline deadline = Deadline.after(Duration.ofHours(1));

    MemoryIndex(int partitions) {
        ranges = new KeyRanges(partitions);
        index = new KeyletIndex(
                "raw", ranges, retention, Definitions.of(Network.XRPL).ledgerEntryTypes());
        for (int partition = 0; partition < partitions; partition++) {
            KeyValueStore<Bytes, byte[]> store =
                    Stores.inMemoryKeyValueStore("index").get();
            store.init(new MockProcessorContext<>().getStateStoreContext(), store);
            stores.add(store);
        }
        restart();
    }

    /** Forgets everything that is not in the stores. */
    void restart() {
        progress.clear();
        writers.clear();
        empty.clear();
        for (KeyValueStore<Bytes, byte[]> store : stores) {
            progress.add(IndexProgress.load(store));
            empty.add(new EmptyRanges());
            writers.add(new IndexWriter(store, progress.get(progress.size() - 1), true, empty.get(empty.size() - 1)));
        }
    }

    /** Applies transactions and state records as one pack. */
    MemoryIndex apply(List<?> inputs) {
        for (Object input : inputs) {
            if (input instanceof LedgerChanges transaction) {
                Change.allOf(transaction)
                        .forEach(change ->
                                writers.get(ranges.partitionOf(change.keylet())).apply(change, nowSecond));
                WholeLedgers.Arrival.of(transaction)
                        .ifPresent(arrival -> writers.forEach(writer -> writer.count(arrival)));
            } else {
                seed((LedgerState) input);
            }
        }
        writers.forEach(IndexWriter::flush);
        return this;
    }

    MemoryIndex applyEach(Object... inputs) {
        List.of(inputs).forEach(input -> apply(List.of(input)));
        return this;
    }

    void sweep(int maxEntries) {
        IntStream.range(0, stores.size())
                .forEach(at -> new Sweeper(stores.get(at), progress.get(at), retention).step(nowSecond, maxEntries));
    }

    Optional<KeyletEntry> first(Keylet low, Keylet high, boolean named) {
        return index.first(this, low, high, new KeyletIndex.Present(named), deadline)
                        instanceof HookResult.Ok<KeyletEntry> first
                ? Optional.of(first.value())
                : Optional.empty();
    }

    List<String> keylets() {
        return pages(Changes.lowest(0), Changes.highest(0), 100, true).stream()
                .map(KeyletEntry::keylet)
                .toList();
    }

    KeyletIndex.AsOf asOf(long ledger) {
        return index.asOf(this, ledger, deadline);
    }

    KeyletIndex.OwnedPage owned(AccountId account, Keylet after, int limit) {
        return index.owned(this, account, after, Changes.highest(0xFFFF), limit, deadline);
    }

    List<KeyletEntry> pages(Keylet low, Keylet high, int limit, boolean named) {
        return pages(low, high, limit, new KeyletIndex.Present(named));
    }

    List<KeyletEntry> pages(Keylet low, Keylet high, int limit, KeyletIndex.View view) {
        List<KeyletEntry> entries = new ArrayList<>();
        for (String next = low.toString(); next != null; ) {
            KeyletIndex.KeyletPage page = index.page(this, Keylet.parse(next), high, limit, view, deadline);
            entries.addAll(page.keylets());
            next = page.next();
        }
        return entries;
    }

    /** It must be the same from either end. */
    List<HistoryEntry> history(Keylet keylet, int limit) {
        List<HistoryEntry> entries = history(keylet, limit, false);
        List<HistoryEntry> backwards = history(keylet, limit, true);
        Collections.reverse(backwards);
        assertThat(backwards).isEqualTo(entries);
        return entries;
    }

    private List<HistoryEntry> history(Keylet keylet, int limit, boolean newestFirst) {
        List<HistoryEntry> entries = new ArrayList<>();
        for (String next = ""; next != null; ) {
            KeyletIndex.HistoryPage page = index.history(
                            this, keylet, Hex.parse(next), limit, true, newestFirst, deadline)
                    .orElseThrow();
            entries.addAll(page.history());
            next = page.next();
        }
        return entries;
    }

    IndexStatus status() {
        return index.status(this, deadline);
    }

    int sizeOf(IndexKeySpace space) {
        int size = 0;
        for (KeyValueStore<Bytes, byte[]> store : stores) {
            try (KeyValueIterator<Bytes, byte[]> entries = store.range(space.start(), space.end())) {
                for (; entries.hasNext(); entries.next()) {
                    size++;
                }
            }
        }
        return size;
    }

    @Override
    public int partitionsOf(QueryType<?, ?> type, String topic) {
        return stores.size();
    }

    @Override
    public <Q, A> List<A> ask(QueryType<Q, A> type, String topic, List<Integer> partitions, Q question, Deadline by) {
        return partitions.stream()
                .map(partition -> type.answerer()
                        .apply(
                                new PartitionStores() {
                                    @Override
                                    public ReadOnlyKeyValueStore<Bytes, byte[]> named(String store) {
                                        return stores.get(partition);
                                    }

                                    @Override
                                    public Object memory() {
                                        return empty.get(partition);
                                    }
                                },
                                question))
                .toList();
    }

    private void seed(LedgerState state) {
        if (state.getKeylet() != null) {
            byte[] keylet = state.getKeylet().array();
            writers.get(ranges.partitionOf(keylet))
                    .seed(new IndexInput.StateObject(
                            state.getLedgerIndex(),
                            keylet,
                            state.getOwners() == null
                                    ? null
                                    : state.getOwners().stream()
                                            .map(owner -> AccountId.of(owner.array()))
                                            .toList()));
            return;
        }
        long[] shares = ranges.shares(state.getObjectCounts());
        IntStream.range(0, shares.length)
                .forEach(at -> progress.get(at).expectSeedObjects(state.getLedgerIndex(), shares[at]));
    }
}

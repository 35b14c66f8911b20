package io.ledgerstamp.app.xrpl.index;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.jspecify.annotations.Nullable;

/** Merges a page of one object's history from its record, its runs and its late entries. */
final class HistoryScan {
    /** Bounds the walk over history that has expired but is still on disk. */
    private static final int MAX_VALUES_PER_SPACE = 10_000;

    /**
     * @param after the position to go on from; empty for the start
     * @param keptSince entries indexed before this epoch second are left out
     */
    record Question(byte[] keylet, byte[] after, int limit, long keptSince) {
        Question {
            KeyRanges.requireKeylet(keylet);
            KeyletIndex.requireLimit(limit);
        }
    }

    /** @param known whether the index has ever heard of the object */
    record Answer(boolean known, List<HistoryEntry> entries, byte @Nullable [] next) {}

    private final ReadOnlyKeyValueStore<Bytes, byte[]> store;
    private final Question question;
    private final boolean newestFirst;
    private final Comparator<byte[]> order;
    private final NavigableSet<byte[]> positions;

    /** If set, a walk stopped here, so what lies beyond may have gaps. */
    private byte @Nullable [] horizon;

    private HistoryScan(ReadOnlyKeyValueStore<Bytes, byte[]> store, Question question, boolean newestFirst) {
        this.newestFirst = newestFirst;
        this.order = newestFirst ? (one, other) -> Arrays.compareUnsigned(other, one) : Arrays::compareUnsigned;
        this.positions = new TreeSet<>(order);
        this.store = store;
        this.question = question;
    }

    static Answer answer(ReadOnlyKeyValueStore<Bytes, byte[]> store, Question question, boolean newestFirst) {
        HistoryScan scan = new HistoryScan(store, question, newestFirst);
        // The record first: entries move from it to the runs, and never back.
        ObjectRecord record = IndexTable.of(store).recordOf(question.keylet());
        if (record == null) {
            return new Answer(false, List.of(), null);
        }
        scan.add(record.recent());
        scan.walk(IndexKeySpace.RUNS);
        scan.walk(IndexKeySpace.LATE);
        return scan.page();
    }

    private void walk(IndexKeySpace space) {
        byte[] afterAll = new byte[ObjectHistory.POSITION_BYTES + 1];
        Arrays.fill(afterAll, (byte) 0xFF);
        Bytes from = space.key(question.keylet(), Arrays.copyOf(question.after(), question.after().length + 1));
        Bytes end = space.key(question.keylet(), afterAll);
        if (newestFirst && question.after().length > 0) {
            // A run lies under its last position, so the one that holds the cursor lies beyond it.
            try (KeyValueIterator<Bytes, byte[]> beyond = store.range(from, end)) {
                add(beyond.hasNext() ? ObjectHistory.decode(beyond.next().value) : ObjectHistory.EMPTY);
            }
            end = from;
        }
        try (KeyValueIterator<Bytes, byte[]> values =
                newestFirst ? store.reverseRange(space.key(question.keylet()), end) : store.range(from, end)) {
            int added = 0;
            for (int read = 1; added <= question.limit() && values.hasNext(); read++) {
                KeyValue<Bytes, byte[]> value = values.next();
                added += add(ObjectHistory.decode(value.value));
                if (read == MAX_VALUES_PER_SPACE) {
                    byte[] key = value.key.get();
                    stopAt(Arrays.copyOfRange(key, key.length - ObjectHistory.POSITION_BYTES, key.length));
                    return;
                }
            }
        }
    }

    private void stopAt(byte[] position) {
        if (horizon == null || order.compare(position, horizon) < 0) {
            horizon = position;
        }
    }

    private int add(ObjectHistory history) {
        List<byte[]> wanted = history.since(question.keptSince()).positions().stream()
                .filter(position -> question.after().length == 0 || order.compare(position, question.after()) > 0)
                .toList();
        positions.addAll(wanted);
        return wanted.size();
    }

    private Answer page() {
        NavigableSet<byte[]> whole = horizon == null ? positions : positions.headSet(horizon, true);
        List<byte[]> page = whole.stream().limit(question.limit()).toList();
        byte[] next = whole.size() > page.size() ? page.get(page.size() - 1) : horizon;
        return new Answer(true, page.stream().map(HistoryEntry::at).toList(), next);
    }
}

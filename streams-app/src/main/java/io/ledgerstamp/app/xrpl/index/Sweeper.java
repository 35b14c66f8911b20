package io.ledgerstamp.app.xrpl.index;

import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Walks one partition's store a step at a time. It removes expired history with its marks and spans, and takes objects that a whole ledger
 * state has overruled out of the live space. Queries hide both already; only the first ledger that they can be asked as of depends on how far it has got.
 */
record Sweeper(KeyValueStore<Bytes, byte[]> store, IndexProgress progress, HistoryRetention retention) {
    /** Looks at no more than {@code maxEntries}, and at none unless a pass is due or under way. */
    void step(long nowSecond, int maxEntries) {
        if (progress.sweepFrom.length == 0) {
            if (nowSecond - progress.sweptAtSecond < retention.secondsBetweenSweeps()) {
                return;
            }
            progress.sweptAtSecond = nowSecond;
            progress.sweepFrom = IndexKeySpace.LIVE.start().get();
        }
        List<KeyValue<Bytes, byte[]>> entries = new ArrayList<>();
        try (KeyValueIterator<Bytes, byte[]> rest =
                store.range(Bytes.wrap(progress.sweepFrom), IndexKeySpace.OWNED.end())) {
            while (entries.size() < maxEntries && rest.hasNext()) {
                entries.add(rest.next());
            }
            progress.sweepFrom = rest.hasNext() ? rest.next().key.get() : new byte[0];
        }
        long keptSince = retention.keptSince(nowSecond);
        for (int at = 0; at < entries.size(); at++) {
            KeyValue<Bytes, byte[]> entry = entries.get(at);
            switch (IndexKeySpace.of(entry.key)) {
                case LIVE, DORMANT -> sweepObject(entry.key, ObjectRecord.decode(entry.value), keptSince);
                case RUNS, LATE -> sweepHistory(entry.key, ObjectHistory.decode(entry.value), keptSince);
                case LEDGERS -> removeIf(WholeLedgers.isSpent(entry.key, progress), entry.key);
                case MARKS ->
                    removeIf(
                            at + 1 < entries.size()
                                    && Lifespans.isSuperseded(
                                            entry.key, entries.get(at + 1).key, progress.firstLedger()),
                            entry.key);
                case SPANS -> removeIf(Lifespans.isSpent(entry.key, progress.firstLedger()), entry.key);
                case OWNED ->
                    removeIf(
                            OwnedObjects.confirm(IndexTable.of(store), entry.key, entry.value, progress.stateLedger)
                                    == null,
                            entry.key);
                case NAMED, PROGRESS, WAITING, COVERAGE -> {}
            }
        }
        progress.save(store);
    }

    private void removeIf(boolean spent, Bytes key) {
        if (spent) {
            store.put(key, null);
        }
    }

    private ObjectHistory expire(ObjectHistory history, long keptSince) {
        progress.expiredUpTo = Math.max(progress.expiredUpTo, history.highestLedgerBefore(keptSince));
        return history.since(keptSince);
    }

    private void sweepObject(Bytes key, ObjectRecord record, long keptSince) {
        ObjectHistory kept = expire(record.recent(), keptSince);
        if (IndexKeySpace.of(key) == IndexKeySpace.LIVE && !record.revision().isLive(progress.stateLedger)) {
            store.put(
                    IndexKeySpace.DORMANT.key(IndexKeySpace.keyletOf(key)),
                    record.withRecent(kept).encode());
            store.put(key, null);
        } else if (kept.size() < record.recent().size()) {
            store.put(key, record.withRecent(kept).encode());
        }
    }

    private void sweepHistory(Bytes key, ObjectHistory history, long keptSince) {
        ObjectHistory kept = expire(history, keptSince);
        if (kept.size() < history.size()) {
            store.put(key, kept.size() == 0 ? null : kept.encode());
        }
    }
}

package io.ledgerstamp.app.xrpl.index;

import io.ledgerstamp.internal.Hex;
import io.ledgerstamp.ledger.Keylet;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.jspecify.annotations.Nullable;

/** Gathers the lowest objects with {@code low < key <= high} from parts of a store in which keylets follow a prefix. */
final class LowestKeylets {
    private static final int MAX_TYPE = 0xFFFF;

    /** Sorts after whatever may follow a keylet in a key. */
    private static final byte[] PAST = Hex.parse("FF".repeat(2 * Integer.BYTES + 1));

    /** Gives the revision that an entry stands for, or null if it is not wanted. */
    interface Judge {
        @Nullable
        Revision of(byte[] keylet, Bytes key, byte[] value);
    }

    private final ReadOnlyKeyValueStore<Bytes, byte[]> store;
    private final byte[] low;
    private final int limit;
    private final int maxUnwanted;
    private final TreeMap<byte[], Revision> found = new TreeMap<>(KeyRanges::compareKeys);
    private byte[] high;
    private boolean cutShort;
    private boolean metAny;

    /** After so many unwanted entries of one type under one prefix, it looks no further than that key. */
    LowestKeylets(ReadOnlyKeyValueStore<Bytes, byte[]> store, byte[] low, byte[] high, int limit, int maxUnwanted) {
        this.store = store;
        this.low = low;
        this.high = high;
        this.limit = limit;
        this.maxUnwanted = maxUnwanted;
    }

    /** Tells whether it met any entry. Keys sort by type first, so "any type" takes a seek for each type that is there. */
    boolean scan(byte[] prefix, Judge judge) {
        metAny = cutShort;
        int type = KeyRanges.typeOf(low);
        if (type != Keylet.ANY_TYPE) {
            scanType(prefix, type, past(prefix, high), judge);
            return metAny;
        }
        while (type <= MAX_TYPE) {
            type = scanType(prefix, type, past(prefix, KeyRanges.withType(MAX_TYPE, high)), judge);
        }
        return metAny;
    }

    List<KeyletEntry> entries() {
        return found.headMap(high, true).entrySet().stream()
                .map(entry -> KeyletEntry.of(entry.getKey(), entry.getValue()))
                .toList();
    }

    /** The {@code low} of a further search, if this one stopped before it had enough. */
    byte @Nullable [] resumeAfter() {
        return cutShort && found.headMap(high, true).size() < limit ? high : null;
    }

    /** Returns the next type worth looking at. */
    private int scanType(byte[] prefix, int type, Bytes to, Judge judge) {
        Bytes afterLow = past(prefix, KeyRanges.withType(type, low));
        if (afterLow.compareTo(to) > 0) {
            return type + 1;
        }
        try (KeyValueIterator<Bytes, byte[]> entries = store.range(afterLow, to)) {
            for (int unwanted = 0; entries.hasNext(); ) {
                KeyValue<Bytes, byte[]> entry = entries.next();
                metAny = true;
                byte[] keylet =
                        Arrays.copyOfRange(entry.key.get(), prefix.length, prefix.length + KeyRanges.KEYLET_BYTES);
                if (KeyRanges.typeOf(keylet) != type) {
                    return KeyRanges.typeOf(keylet);
                }
                if (KeyRanges.compareKeys(keylet, high) > 0
                        || (isFull() && KeyRanges.compareKeys(keylet, found.lastKey()) > 0)) {
                    return type + 1;
                }
                Revision revision = judge.of(keylet, entry.key, entry.value);
                if (revision != null) {
                    offer(keylet, revision);
                } else if (++unwanted == maxUnwanted) {
                    high = KeyRanges.withType(KeyRanges.typeOf(low), keylet);
                    cutShort = true;
                }
                if (revision != null && isFull() && KeyRanges.compareKeys(keylet, found.lastKey()) == 0) {
                    return type + 1;
                }
            }
        }
        return MAX_TYPE + 1;
    }

    private void offer(byte[] keylet, Revision revision) {
        // A ledger has one object under a key. Should the input claim two types, metadata and then the lower type win.
        Revision rival = found.get(keylet);
        if (rival == null || (rival.isNamed() && !revision.isNamed())) {
            found.remove(keylet);
            found.put(keylet, revision);
        }
        if (found.size() > limit) {
            found.pollLastEntry();
        }
    }

    private boolean isFull() {
        return found.size() == limit;
    }

    private static Bytes past(byte[] prefix, byte[] keylet) {
        return Bytes.wrap(ByteBuffer.allocate(prefix.length + keylet.length + PAST.length)
                .put(prefix)
                .put(keylet)
                .put(PAST)
                .array());
    }
}

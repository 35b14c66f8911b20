package io.ledgerstamp.app.kafka.streams;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueStore;

/** Writes to a store many values at once. */
public final class StoreWrites {
    /** The key's first bytes decide nearly every comparison, and spare it three trips to memory. */
    private record Sortable(long start, KeyValue<Bytes, byte[]> write) implements Comparable<Sortable> {
        @Override
        public int compareTo(Sortable other) {
            return start == other.start
                    ? write.key.compareTo(other.write.key)
                    : Long.compareUnsigned(start, other.start);
        }
    }

    private StoreWrites() {}

    /** In key order neighbours share their path through the store's trees. The sort keeps a key's last write last. */
    public static void putInKeyOrder(KeyValueStore<Bytes, byte[]> store, List<KeyValue<Bytes, byte[]>> writes) {
        store.putAll(writes.stream()
                .map(write -> new Sortable(
                        ByteBuffer.wrap(Arrays.copyOf(write.key.get(), Long.BYTES))
                                .getLong(),
                        write))
                .sorted()
                .map(Sortable::write)
                .toList());
    }
}

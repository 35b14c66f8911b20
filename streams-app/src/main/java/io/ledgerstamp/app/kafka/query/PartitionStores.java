package io.ledgerstamp.app.kafka.query;

import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.jspecify.annotations.Nullable;

/** The committed state of one task. Commits go on between reads, so only a single read or scan is a snapshot. */
@FunctionalInterface
public interface PartitionStores {
    ReadOnlyKeyValueStore<Bytes, byte[]> named(String store);

    /** What the task's processor shares with queries while it runs, if anything. */
    default @Nullable Object memory() {
        return null;
    }
}

package io.ledgerstamp.app.kafka.query;

import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.KeyQueryMetadata;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.state.HostInfo;
import org.apache.kafka.streams.state.QueryableStoreTypes;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.jspecify.annotations.Nullable;

/** The Kafka Streams client of one pipeline, as queries see it. */
public record QueryableClient(KafkaStreams streams, RunningStores stores) {
    /** The addresses of the group's instances, as far as they are known just now. */
    public List<String> members() {
        try {
            return streams.metadataForAllStreamsClients().stream()
                    .map(member -> member.host() + ":" + member.port())
                    .toList();
        } catch (InvalidStateStoreException | IllegalStateException notRunning) {
            return List.of();
        }
    }

    int partitionsOf(String store) {
        // Kafka tells the count only to a partitioner.
        AtomicInteger count = new AtomicInteger();
        locate(store, 0, new KeyAsPartition<>(count::set));
        return count.get();
    }

    /** The address comes from the group's assignment and from nowhere else. */
    HostInfo ownerOf(String store, int partition) {
        return locate(store, partition, new KeyAsPartition<>());
    }

    /** Reads the committed state of a partition that this instance owns. */
    <T> T read(String store, int partition, Function<PartitionStores, T> reader) {
        return stores.whileRunning(store, partition, memory -> {
            try {
                return reader.apply(new PartitionStores() {
                    @Override
                    public ReadOnlyKeyValueStore<Bytes, byte[]> named(String name) {
                        return committed(name, partition);
                    }

                    @Override
                    public @Nullable Object memory() {
                        return memory;
                    }
                });
            } catch (InvalidStateStoreException | ConcurrentModificationException e) {
                // The second comes from Kafka walking its tasks while a stream thread changes them.
                throw notRunning(e);
            } catch (IllegalStateException e) {
                throw streams.state().isRunningOrRebalancing() ? e : notRunning(e);
            }
        });
    }

    private ReadOnlyKeyValueStore<Bytes, byte[]> committed(String store, int partition) {
        StoreQueryParameters<ReadOnlyKeyValueStore<Bytes, byte[]>> parameters =
                StoreQueryParameters.fromNameAndType(store, QueryableStoreTypes.keyValueStore());
        return streams.store(parameters.withPartition(partition)).readOnly(IsolationLevel.READ_COMMITTED);
    }

    private HostInfo locate(String store, int partition, KeyAsPartition<Void> partitioner) {
        KeyQueryMetadata metadata;
        try {
            metadata = streams.state() == KafkaStreams.State.RUNNING
                    ? streams.queryMetadataForKey(store, partition, partitioner)
                    : null;
        } catch (IllegalStateException e) {
            throw notRunning(e);
        }
        if (metadata == null || metadata.activeHost().equals(HostInfo.unavailable())) {
            throw new UnavailableException("the owners of " + store + " are not settled; the instance is "
                    + streams.state().name());
        }
        return metadata.activeHost();
    }

    private UnavailableException notRunning(RuntimeException cause) {
        return new UnavailableException("the instance is rebalancing, restoring or stopping", cause);
    }
}

package io.ledgerstamp.app.kafka.query;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The store partitions of one Kafka Streams client that may be queried: those between their processor's {@code init}
 * and {@code close}. Kafka's own checks fall short in two ways. It goes by the state of the thread, which stays
 * RUNNING for a while after a corrupted task has begun to restore; and its read-committed view takes no lock, so
 * RocksDB could be closed under a reader.
 */
public final class RunningStores {
    private record Place(String store, int partition) {}

    private final Map<Place, Lease> leases = new ConcurrentHashMap<>();

    /** For a processor's {@code init}, which Kafka calls once the store is restored. */
    public Lease open(String store, int partition, @Nullable Object memory) {
        Lease lease = new Lease(new Place(store, partition), memory);
        leases.put(lease.place, lease);
        return lease;
    }

    <T> T whileRunning(String store, int partition, Function<@Nullable Object, T> reader) {
        Lease lease = leases.get(new Place(store, partition));
        if (lease != null && lease.lock.readLock().tryLock()) {
            try {
                if (!lease.closed) {
                    return reader.apply(lease.memory);
                }
            } finally {
                lease.lock.readLock().unlock();
            }
        }
        throw new UnavailableException("partition " + partition + " of " + store + " is moving or being restored");
    }

    /** Keeps one store partition open to queries. */
    public final class Lease implements AutoCloseable {
        private final Place place;
        private final @Nullable Object memory;
        private final ReadWriteLock lock = new ReentrantReadWriteLock();
        private boolean closed;

        private Lease(Place place, @Nullable Object memory) {
            this.memory = memory;
            this.place = place;
        }

        /** For the processor's {@code close}. Waits for the reads under way, which are bounded and local. */
        @Override
        public void close() {
            leases.remove(place, this);
            lock.writeLock().lock();
            try {
                closed = true;
            } finally {
                lock.writeLock().unlock();
            }
        }
    }
}

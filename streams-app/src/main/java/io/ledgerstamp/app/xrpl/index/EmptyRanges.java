package io.ledgerstamp.app.xrpl.index;

import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Remembers, for each type, a range in which a lookup has found nothing. Where objects were just deleted, RocksDB walks
 * over the marker of each until it has compacted them, and so only the first lookup there pays for that. Any thread may
 * call it.
 *
 * <p>Times are counts of {@link IndexProgress#changes}. A lookup reads the committed count before it looks, so it has
 * seen every object that was added at a lower one.
 */
final class EmptyRanges {
    /** Both keys are included. */
    private record Range(Bytes from, Bytes to, long seenAt) {}

    private final Map<Integer, Range> ranges = new ConcurrentHashMap<>();
    private final Map<Integer, Long> addedAt = new ConcurrentHashMap<>();

    /** Call it before the store gets a key that it lacked. */
    void adding(Bytes key, long changes) {
        addedAt.put(groupOf(key), changes);
    }

    boolean isEmpty(Bytes from, Bytes to) {
        Range known = current(from);
        return known != null && known.from.compareTo(from) <= 0 && to.compareTo(known.to) <= 0;
    }

    /** The keys are of one space and type. */
    void foundEmpty(Bytes from, Bytes to, long changes) {
        Range known = current(from);
        boolean joins = known != null && known.from.compareTo(to) <= 0 && from.compareTo(known.to) <= 0;
        ranges.put(
                groupOf(from),
                known != null && joins
                        ? new Range(
                                Collections.min(List.of(from, known.from)),
                                Collections.max(List.of(to, known.to)),
                                Math.min(changes, known.seenAt))
                        : new Range(from, to, changes));
    }

    private @Nullable Range current(Bytes key) {
        Range known = ranges.get(groupOf(key));
        return known != null && known.seenAt > addedAt.getOrDefault(groupOf(key), -1L) ? known : null;
    }

    /** The space and the type. */
    private static int groupOf(Bytes key) {
        return ByteBuffer.wrap(key.get()).getInt() >>> Byte.SIZE;
    }
}

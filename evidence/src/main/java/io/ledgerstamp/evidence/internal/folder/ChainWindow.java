package io.ledgerstamp.evidence.internal.folder;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The batches of one chain that were seen in and around a range, by their sequence numbers. */
public final class ChainWindow {
    /** From the first of each run of numbers to its last. */
    private final NavigableMap<Long, Long> seen = new TreeMap<>();

    private long lastBefore;
    private long firstNotBefore = Long.MAX_VALUE;
    private long lastNotAfter;
    private long firstAfter = Long.MAX_VALUE;

    public void see(long sequence, boolean before, boolean after) {
        lastBefore = before ? Math.max(lastBefore, sequence) : lastBefore;
        firstNotBefore = before ? firstNotBefore : Math.min(firstNotBefore, sequence);
        lastNotAfter = after ? lastNotAfter : Math.max(lastNotAfter, sequence);
        firstAfter = after ? Math.min(firstAfter, sequence) : firstAfter;
        Map.Entry<Long, Long> run = seen.floorEntry(sequence);
        if (run == null || run.getValue() < sequence) {
            Long end = seen.remove(sequence + 1);
            seen.put(
                    run != null && run.getValue() == sequence - 1 ? run.getKey() : sequence,
                    end == null ? sequence : end);
        }
    }

    /** Whether a batch after the range was seen. */
    public boolean isClosed() {
        return firstAfter < Long.MAX_VALUE;
    }

    /** Whether none is lacking from the one before the range to the one after it, or else to the last that was seen. */
    public boolean isUnbroken() {
        Map.Entry<Long, Long> run = seen.floorEntry(first());
        return run != null && run.getValue() >= (isClosed() ? last() : lastNotAfter);
    }

    long first() {
        return Math.min(lastBefore, firstNotBefore);
    }

    long last() {
        return Math.max(firstAfter, lastNotAfter);
    }
}

package io.ledgerstamp.evidence.internal.check;

import java.util.function.BiPredicate;

/** The offsets of a partition from {@code start} to just before {@code end}. */
public record Span(long start, long end) {
    public static final Span NONE = new Span(0, 0);

    public long length() {
        return Math.max(0, end - start);
    }

    /**
     * An offset that lies no more than {@code near} before what is sought.
     *
     * @param liesAfter whether that lies after its first argument; it is known not to lie after the second
     */
    public long bisect(int near, BiPredicate<Long, Long> liesAfter) {
        long low = start;
        long high = end;
        while (high - low > near) {
            long middle = low + (high - low) / 2;
            if (liesAfter.test(middle, high)) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }
}

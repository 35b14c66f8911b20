package io.ledgerstamp.sandbox.gateway;

import io.ledgerstamp.ksi.CalendarChain;
import io.ledgerstamp.ksi.CalendarLink;
import io.ledgerstamp.ksi.Direction;
import io.ledgerstamp.ksi.HashAlgorithm;
import io.ledgerstamp.ksi.Imprint;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The hash calendar: a leaf for each second since 1970, of which only the used ones are stored. Not thread-safe. */
final class Calendar {
    /** The leaf of a second in which nothing was signed. */
    static final Imprint UNUSED = Imprint.of(HashAlgorithm.SHA_256, new byte[32]);

    /** The root of a full subtree of unused seconds, by height. */
    private static final List<Imprint> UNUSED_SUBTREES =
            Stream.iterate(UNUSED, below -> join(below, below)).limit(Long.SIZE).toList();

    /** Smaller subtrees are cheaper to hash again than to keep. */
    private static final long MIN_REMEMBERED_LEAVES = 16;

    private record Span(long first, long leaves) {}

    private final NavigableMap<Long, Imprint> leaves = new TreeMap<>();
    private final Map<Span, Imprint> fullSubtrees = new HashMap<>();

    /** The newest second that is fixed, along with all before it. */
    long head() {
        return leaves.isEmpty() ? 0 : leaves.lastKey();
    }

    void append(long time, Imprint leaf) {
        if (time <= head()) {
            throw new IllegalStateException("second " + time + " of the calendar is already fixed");
        }
        leaves.put(time, leaf);
    }

    CalendarChain chain(long aggregationTime, long publicationTime) {
        if (aggregationTime < 0 || aggregationTime > publicationTime || publicationTime > head()) {
            throw new IllegalArgumentException("no chain leads from " + aggregationTime + " to " + publicationTime);
        }
        List<CalendarLink> links = new ArrayList<>();
        long first = 0;
        long count = publicationTime + 1;
        while (count > 1) {
            long left = Long.highestOneBit(count - 1);
            if (aggregationTime < first + left) {
                links.add(new CalendarLink(Direction.LEFT, hash(first + left, count - left)));
                count = left;
            } else {
                links.add(new CalendarLink(Direction.RIGHT, hash(first, left)));
                first += left;
                count -= left;
            }
        }
        Collections.reverse(links);
        return CalendarChain.of(publicationTime, aggregationTime, hash(aggregationTime, 1), links);
    }

    private Imprint hash(long first, long count) {
        if (count == 1) {
            return leaves.getOrDefault(first, UNUSED);
        }
        boolean full = Long.bitCount(count) == 1;
        if (full && leaves.subMap(first, first + count).isEmpty()) {
            return UNUSED_SUBTREES.get(Long.numberOfTrailingZeros(count));
        }
        Span span = new Span(first, count);
        Imprint root = fullSubtrees.get(span);
        if (root == null) {
            long left = Long.highestOneBit(count - 1);
            root = join(hash(first, left), hash(first + left, count - left));
            if (full && count >= MIN_REMEMBERED_LEAVES) {
                fullSubtrees.put(span, root);
            }
        }
        return root;
    }

    private static Imprint join(Imprint left, Imprint right) {
        return new CalendarLink(Direction.LEFT, right).join(left);
    }
}

package io.ledgerstamp.sandbox.gateway;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Counts the signing requests of each round, refused ones too. */
final class Rounds {
    private static final int REMEMBERED = 10_000;

    /** A round, with the number of requests in it so far. */
    record Round(long endMillis, int requests) {}

    private final Clock clock;
    private final long lengthMillis;
    private final Deque<Round> rounds = new ArrayDeque<>();
    private long total;

    Rounds(Clock clock, Duration length) {
        this.clock = clock;
        this.lengthMillis = length.toMillis();
    }

    synchronized Round count() {
        long end = (clock.millis() / lengthMillis + 1) * lengthMillis;
        boolean continued = !rounds.isEmpty() && rounds.getLast().endMillis() == end;
        Round round = new Round(end, continued ? rounds.removeLast().requests() + 1 : 1);
        rounds.addLast(round);
        if (rounds.size() > REMEMBERED) {
            rounds.removeFirst();
        }
        total++;
        return round;
    }

    synchronized List<Integer> counts() {
        return rounds.stream().map(Round::requests).toList();
    }

    synchronized long total() {
        return total;
    }
}

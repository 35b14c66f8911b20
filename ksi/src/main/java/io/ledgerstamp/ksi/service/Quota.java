package io.ledgerstamp.ksi.service;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Keeps one endpoint within its requests per round. Where the gateway's rounds begin is unknown, so the window slides.
 *
 * <p>A request that is held up on the way is counted in a later round than it was sent in. So a permit comes back a
 * round after sending only if the answer shows that the request has arrived, and otherwise after a margin more.
 */
final class Quota {
    private static final long MIN_MARGIN_NANOS = Duration.ofMillis(100).toNanos();
    private static final long MAX_MARGIN_NANOS = Duration.ofMillis(250).toNanos();

    /** One request's share of the quota. */
    static final class Permit {
        private final long earliestNanos;
        private long freeAtNanos;

        private Permit(long nowNanos, long roundNanos) {
            long margin = Math.max(MIN_MARGIN_NANOS, Math.min(MAX_MARGIN_NANOS, roundNanos / 4));
            earliestNanos = nowNanos + roundNanos + roundNanos / 20;
            freeAtNanos = nowNanos + roundNanos + margin;
        }

        void answered(long nowNanos) {
            freeAtNanos = Math.min(freeAtNanos, Math.max(earliestNanos, nowNanos));
        }
    }

    private final Deque<Permit> taken = new ArrayDeque<>();
    private int limit;
    private long roundNanos;
    private long pausedUntilNanos;

    Quota(int limit, Duration round) {
        resize(limit, round);
    }

    void resize(int newLimit, Duration round) {
        limit = newLimit;
        roundNanos = round.toNanos();
    }

    boolean hasRoom(long nowNanos) {
        while (!taken.isEmpty() && taken.peekFirst().freeAtNanos <= nowNanos) {
            taken.removeFirst();
        }
        return taken.size() < limit && nowNanos >= pausedUntilNanos;
    }

    Permit take(long nowNanos) {
        Permit permit = new Permit(nowNanos, roundNanos);
        taken.addLast(permit);
        return permit;
    }

    /** The gateway says that this round is full, whatever was counted here. */
    void skipRound(long nowNanos) {
        pausedUntilNanos = nowNanos + roundNanos;
    }
}

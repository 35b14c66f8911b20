package io.ledgerstamp.app.kafka.streams;

import java.time.Duration;
import java.util.function.BooleanSupplier;

/**
 * When a stream thread fetches and commits. Each costs far more than a record does, so a steady flow is fetched ten
 * times a second and committed when its stamps are, and a thread with nothing to do wakes seldom. Times are nanoseconds.
 */
final class Pace {
    static final Duration STEP = Duration.ofMillis(100);

    /** Input that has paused for this long is committed at once. */
    static final Duration LULL = Duration.ofMillis(150);

    static final Duration MAX_UNCOMMITTED = Duration.ofSeconds(2);
    static final Duration GATHER = Duration.ofSeconds(5);
    static final Duration IDLE_AFTER = Duration.ofSeconds(5);
    static final Duration IDLE_WAIT = Duration.ofMillis(500);

    private long fetchAt;
    private long gatheredAt;
    private long receivedAt;
    private long activeAt;
    private long committedAt;
    private long uncommittedSince;
    private boolean uncommitted;
    private boolean awaited;
    private boolean behind;

    Pace(long now) {
        fetchAt = now;
        gatheredAt = now;
        receivedAt = now;
        activeAt = now;
        committedAt = now - STEP.toNanos();
    }

    /** How long a poll may wait for records, where Kafka Streams has asked for this. */
    Duration waitOf(Duration asked, long now) {
        if (!fetchIsDue(now) && fetchAt - now < asked.toNanos()) {
            // A wait of less than a millisecond would be none.
            return Duration.ofNanos(fetchAt - now).plusMillis(1);
        }
        return asked.isZero() || now - activeAt < IDLE_AFTER.toNanos() ? asked : IDLE_WAIT;
    }

    boolean fetchIsDue(long now) {
        return now - fetchAt >= 0;
    }

    /** Says what a fetch of the source topics has left there, and whether it brought anything. */
    void fetched(boolean any, boolean more, long now) {
        behind = more;
        fetchAt = any && !more ? now + STEP.toNanos() : now;
    }

    /**
     * Whether the index's input is left in its topic for now. In a backlog most changes are to a few objects, which are
     * so read and written once for seconds of traffic.
     *
     * @param drained whether none of it is known to wait
     */
    boolean gathers(BooleanSupplier drained, long now) {
        // What the consumer knew while it was paused is old.
        if (behind && now - gatheredAt >= STEP.toNanos() && drained.getAsBoolean()) {
            gatheredAt = now + GATHER.toNanos();
        }
        return behind && now - gatheredAt < 0;
    }

    void received(long now) {
        receivedAt = now;
        wrote(false, now);
    }

    /** @param isAwaited whether somebody waits to read it */
    void wrote(boolean isAwaited, long now) {
        uncommittedSince = uncommitted ? uncommittedSince : now;
        uncommitted = true;
        awaited |= isAwaited;
        active(now);
    }

    void active(long now) {
        activeAt = now;
    }

    /** True once for each commit that is due. */
    boolean takeCommit(long now) {
        boolean wanted = (awaited && !behind) || now - receivedAt >= LULL.toNanos();
        if (uncommitted
                && (now - uncommittedSince >= MAX_UNCOMMITTED.toNanos()
                        || (wanted && now - committedAt >= STEP.toNanos()))) {
            uncommitted = false;
            awaited = false;
            committedAt = now;
            return true;
        }
        return false;
    }
}

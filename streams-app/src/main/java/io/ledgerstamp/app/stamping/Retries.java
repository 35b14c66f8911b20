package io.ledgerstamp.app.stamping;

import java.util.concurrent.ThreadLocalRandom;

/** When to try again: exponentially later, with jitter, so that partitions do not all come back at once. */
final class Retries {
    private static final long FIRST_DELAY_MILLIS = 200;
    private static final long MAX_DELAY_MILLIS = 10_000;

    private int failures;
    private long notBeforeMillis;

    boolean isDue(long nowMillis) {
        // A clock that was set back must not put off the next try for longer than any delay.
        return nowMillis >= notBeforeMillis || notBeforeMillis - nowMillis > MAX_DELAY_MILLIS;
    }

    int failures() {
        return failures;
    }

    void failed(long nowMillis) {
        long ceiling = Math.min(MAX_DELAY_MILLIS, FIRST_DELAY_MILLIS << Math.min(failures++, 16));
        notBeforeMillis = nowMillis + ThreadLocalRandom.current().nextLong(ceiling / 2, ceiling + 1);
    }
}

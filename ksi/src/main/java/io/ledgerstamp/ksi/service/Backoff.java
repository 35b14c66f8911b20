package io.ledgerstamp.ksi.service;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/** Pauses that double up to a ceiling. Each is random within its upper half, so that clients do not return in step. */
final class Backoff {
    private static final long FIRST_NANOS = Duration.ofMillis(100).toNanos();
    private static final long MAX_NANOS = Duration.ofSeconds(5).toNanos();

    private long ceilingNanos = FIRST_NANOS;

    long nextNanos() {
        long pause = ThreadLocalRandom.current().nextLong(ceilingNanos / 2, ceilingNanos + 1);
        ceilingNanos = Math.min(MAX_NANOS, ceilingNanos * 2);
        return pause;
    }

    void reset() {
        ceilingNanos = FIRST_NANOS;
    }
}

package io.ledgerstamp.app.trust;

import java.time.Duration;

/** Rations downloads of a publications file that has not aged yet, so that bad signatures cannot flood its server. */
public final class EarlyRefresh {
    private static final Duration MIN_INTERVAL = Duration.ofSeconds(10);

    private long nextNanos = System.nanoTime();

    public synchronized boolean tryTake() {
        long now = System.nanoTime();
        boolean due = now - nextNanos >= 0;
        if (due) {
            nextNanos = now + MIN_INTERVAL.toNanos();
        }
        return due;
    }
}

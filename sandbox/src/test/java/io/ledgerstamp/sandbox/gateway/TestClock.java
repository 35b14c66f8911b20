package io.ledgerstamp.sandbox.gateway;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.concurrent.atomic.AtomicLong;

/** A clock in the past that can be stepped. The calendar has a leaf a second, so running it fast saves tests time. */
final class TestClock extends Clock {
    private final long startNanos = System.nanoTime();
    private final AtomicLong baseMillis =
            new AtomicLong(Instant.parse("2025-03-01T12:00:00Z").toEpochMilli());
    private final int speed;

    private TestClock(int speed) {
        this.speed = speed;
    }

    static TestClock fast() {
        return new TestClock(50);
    }

    static TestClock stopped() {
        return new TestClock(0);
    }

    void step(Duration by) {
        baseMillis.addAndGet(by.toMillis());
    }

    @Override
    public Instant instant() {
        return Instant.ofEpochMilli(baseMillis.get()).plusNanos((System.nanoTime() - startNanos) * speed);
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        throw new UnsupportedOperationException();
    }
}

package io.ledgerstamp.ksi;

import java.time.Instant;

/** KSI's times are unsigned 64-bit Unix seconds, so a forged one can lie beyond what {@link Instant} holds. */
final class Times {
    /** 9999-12-31T23:59:59Z, which every date class can still represent. */
    private static final long LAST = 253_402_300_799L;

    private Times() {}

    static Instant toInstant(long time) {
        return Instant.ofEpochSecond(isAfter(time, LAST) ? LAST : time);
    }

    static String format(long time) {
        return isAfter(time, LAST)
                ? "second " + Long.toUnsignedString(time)
                : toInstant(time).toString();
    }

    static boolean isAfter(long time, long other) {
        return Long.compareUnsigned(time, other) > 0;
    }
}

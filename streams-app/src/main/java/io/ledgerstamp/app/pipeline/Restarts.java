package io.ledgerstamp.app.pipeline;

import java.time.Duration;

/** Spaces the restarts of a pipeline, and tells a passing fault from threads that keep dying. Times are nanoseconds. */
final class Restarts {
    private static final int FAILURES_UNTIL_DEAD = 4;
    private static final Duration RECOVERED_AFTER = Duration.ofMinutes(1);
    private static final Duration MAX_DELAY = Duration.ofSeconds(30);

    private volatile int failures;
    private long runningSince;
    private long failedAt;

    /** Time spent restoring does not count towards recovery, or threads that die after each restore never would. */
    void notYetRunning(long now) {
        runningSince = now;
    }

    void running(long now) {
        if (now - runningSince > RECOVERED_AFTER.toNanos()) {
            failures = 0;
        }
    }

    /** An outage of Kafka does not count: restarting the process would not end it. */
    void failed(long now, boolean outage) {
        failedAt = now;
        int before = failures;
        failures = outage ? before : before + 1;
    }

    boolean isDue(long now) {
        long delay = Math.min(MAX_DELAY.toNanos(), Duration.ofMillis(250).toNanos() << Math.min(failures, 10));
        return failures == 0 || now - failedAt >= delay;
    }

    boolean keepsFailing() {
        return failures >= FAILURES_UNTIL_DEAD;
    }
}

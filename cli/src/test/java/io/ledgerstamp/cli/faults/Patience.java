package io.ledgerstamp.cli.faults;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** Waiting, with limits that only a real hang reaches, however busy the machine. */
final class Patience {
    static final Duration LIMIT = Duration.ofMinutes(4);

    private Patience() {}

    static ConditionFactory await(String what) {
        return Awaitility.await(what).atMost(LIMIT).pollInSameThread().pollInterval(Duration.ofMillis(200));
    }

    /** Lets a fault last, which unlike a recovery has no condition to wait for. */
    static void letPass(Duration time) {
        new CompletableFuture<>()
                .completeOnTimeout(null, time.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }
}

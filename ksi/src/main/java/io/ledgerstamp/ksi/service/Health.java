package io.ledgerstamp.ksi.service;

import io.ledgerstamp.ksi.service.EndpointStatus.State;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** One endpoint's state and counters. Written on the service's thread, and read from any. */
final class Health {
    final AtomicLong sent = new AtomicLong();
    final AtomicLong answered = new AtomicLong();
    final AtomicLong failed = new AtomicLong();
    final AtomicLong badMacs = new AtomicLong();
    final AtomicLong invalidAnswers = new AtomicLong();
    final AtomicLong connections = new AtomicLong();

    private final Endpoint endpoint;
    private final Runnable onChange;
    private volatile State state = State.CONNECTING;
    private volatile @Nullable ServiceException lastError;
    private volatile int queued;
    private volatile int inFlight;

    Health(Endpoint endpoint, Runnable onChange) {
        this.endpoint = endpoint;
        this.onChange = onChange;
    }

    State state() {
        return state;
    }

    void enter(State next) {
        if (state != next) {
            state = next;
            onChange.run();
        }
    }

    void enter(State next, ServiceException why) {
        lastError = why;
        enter(next);
    }

    void setLoad(int queuedNow, int inFlightNow) {
        queued = queuedNow;
        inFlight = inFlightNow;
    }

    EndpointStatus snapshot(GatewayConfig config) {
        return new EndpointStatus(
                endpoint,
                state,
                config,
                queued,
                inFlight,
                sent.get(),
                answered.get(),
                failed.get(),
                badMacs.get(),
                invalidAnswers.get(),
                connections.get(),
                Optional.ofNullable(lastError));
    }
}

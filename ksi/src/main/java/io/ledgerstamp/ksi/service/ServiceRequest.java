package io.ledgerstamp.ksi.service;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A request and its future answer. It fails with a {@link ServiceException}. Cancelling it takes it out of every queue.
 *
 * <p>It completes on the service's only thread, so an action that depends on it must not block.
 *
 * @param <T> the kind of answer
 */
public final class ServiceRequest<T> extends CompletableFuture<T> {
    /** How far a request has got. */
    public enum RequestState {
        /** Queued until there is a connection and room in the quota. */
        WAITING_FOR_DISPATCH,
        /** Sent to at least one endpoint. */
        WAITING_FOR_RESPONSE,
        /** A valid answer has arrived. */
        RESPONSE_RECEIVED,
        /** Failed at every endpoint. */
        ERROR,
        /** Withdrawn by the caller. */
        CANCELLED
    }

    private final @Nullable Object context;
    private volatile boolean dispatched;

    ServiceRequest(@Nullable Object context) {
        this.context = context;
    }

    /** How far the request has got. */
    public RequestState requestState() {
        if (!isDone()) {
            return dispatched ? RequestState.WAITING_FOR_RESPONSE : RequestState.WAITING_FOR_DISPATCH;
        }
        if (isCancelled()) {
            return RequestState.CANCELLED;
        }
        return isCompletedExceptionally() ? RequestState.ERROR : RequestState.RESPONSE_RECEIVED;
    }

    /** The caller's own object, given with the request. It tells a {@link ServiceListener} what a notice is about. */
    public Optional<Object> context() {
        return Optional.ofNullable(context);
    }

    void markDispatched() {
        dispatched = true;
    }
}

package io.ledgerstamp.ksi.service;

import io.ledgerstamp.ksi.service.ServiceException.Reason;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One request's race among the endpoints. All but {@link #fail} runs on the service's thread. */
final class Job<T> {
    final long sequence;
    final long submittedNanos;
    final Question<T> question;
    final ServiceRequest<T> request;

    private final Dispatcher dispatcher;
    /** The endpoints that may still answer. */
    private final List<Lane> running = new ArrayList<>();

    private final List<ServiceException> errors = new ArrayList<>();
    private int timesThrottled;

    Job(Dispatcher dispatcher, long sequence, long nowNanos, Question<T> question, ServiceRequest<T> request) {
        this.dispatcher = dispatcher;
        this.sequence = sequence;
        this.submittedNanos = nowNanos;
        this.question = question;
        this.request = request;
    }

    void start(List<Lane> lanes) {
        running.addAll(lanes);
        lanes.forEach(lane -> lane.enqueue(this));
    }

    int countThrottling() {
        return ++timesThrottled;
    }

    void won(T answer) {
        if (!request.isDone()) {
            dispatcher.release(this);
            dispatcher.countReceived();
            request.complete(answer);
        }
    }

    void failedAt(Lane lane, ServiceException error) {
        running.remove(lane);
        if (request.isDone()) {
            dispatcher.notice(request, error);
            return;
        }
        errors.add(error);
        // Waiting for an endpoint that is known to be down would only delay the caller's retry.
        if (running.stream().allMatch(Lane::isDown)) {
            ServiceException chosen = mostUsefulError();
            errors.remove(chosen);
            ServiceException outcome = chosen.copy();
            errors.forEach(outcome::addSuppressed);
            fail(outcome);
        }
    }

    void fail(ServiceException error) {
        dispatcher.release(this);
        request.completeExceptionally(error);
    }

    /** Called once the request is done, however that came about. */
    void withdraw() {
        running.forEach(lane -> lane.withdraw(this));
        errors.forEach(error -> dispatcher.notice(request, error));
        errors.clear();
    }

    /** The first error, unless that would have the caller give up, or retry in vain, when another says better. */
    private ServiceException mostUsefulError() {
        Optional<ServiceException> tooHigh = errors.stream()
                .filter(error -> error.reason() == Reason.LEVEL_TOO_HIGH && question.level() > dispatcher.maxLevel())
                .findFirst();
        return tooHigh.or(() ->
                        errors.stream().filter(ServiceException::isRetryable).findFirst())
                .orElse(errors.get(0));
    }
}

package io.ledgerstamp.ksi.service;

import java.util.concurrent.CompletionStage;

/**
 * A further test of an answer that has passed internal verification, such as verifying it against a publications file.
 * An answer wins only once it has passed, so a gateway that signs with an untrusted key cannot beat an honest one.
 *
 * @param <T> the kind of answer
 */
@FunctionalInterface
public interface AnswerCheck<T> {
    /**
     * Called on the service's thread, so it must not block. It may be called once for each endpoint.
     *
     * @return a stage that completes normally to accept the answer, and exceptionally to refuse it
     */
    CompletionStage<Void> check(T answer);
}

package io.ledgerstamp.ksi.service;

import io.ledgerstamp.ksi.internal.pdu.Answer;
import io.ledgerstamp.ksi.internal.pdu.Query;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * What differs between requests.
 *
 * @param level the level that an endpoint must allow; 0 for extending
 * @param query makes the payload for a request id
 * @param reader gives the result, or throws if the answer is not a valid one to this very question
 * @param check the caller's further check
 */
record Question<T>(
        int level,
        LongFunction<Query> query,
        Function<Answer, T> reader,
        @Nullable AnswerCheck<T> check) {}

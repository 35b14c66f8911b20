package io.ledgerstamp.ledger.hook;

/** What a Hook function gives: a value or an error code. */
public sealed interface HookResult<T> {
    /** The value. Throws IllegalStateException if this is an error. */
    T orElseThrow();

    /** The function's value. */
    record Ok<T>(T value) implements HookResult<T> {
        @Override
        public T orElseThrow() {
            return value;
        }
    }

    /** The function's error. */
    record Failed<T>(HookError error) implements HookResult<T> {
        @Override
        public T orElseThrow() {
            throw new IllegalStateException("The Hook function failed with " + error + " (" + error.code() + ")");
        }
    }
}

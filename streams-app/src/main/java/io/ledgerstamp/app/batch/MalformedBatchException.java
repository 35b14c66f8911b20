package io.ledgerstamp.app.batch;

/** A manifest or a batch record cannot be read, or contradicts itself. */
public final class MalformedBatchException extends RuntimeException {
    MalformedBatchException(String message) {
        super(message);
    }

    MalformedBatchException(String message, Throwable cause) {
        super(message, cause);
    }
}

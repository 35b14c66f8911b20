package io.ledgerstamp.app.config;

/** A service that the settings name did not answer. The same call may succeed later. */
public final class UnreachableException extends RuntimeException {
    public UnreachableException(String message) {
        super(message);
    }

    public UnreachableException(String message, Throwable cause) {
        super(message, cause);
    }
}

package io.ledgerstamp.ksi;

import org.jspecify.annotations.Nullable;

/** The root of this library's errors. Unchecked, since most of them travel through futures. */
public class KsiException extends RuntimeException {
    public KsiException(String message) {
        super(message);
    }

    public KsiException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}

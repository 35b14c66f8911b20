package io.ledgerstamp.ksi;

/** Bytes or text that are not the KSI structure that they were read as. Reading them again cannot help. */
public final class KsiFormatException extends KsiException {
    public KsiFormatException(String message) {
        super(message);
    }

    public KsiFormatException(String message, Throwable cause) {
        super(message, cause);
    }
}

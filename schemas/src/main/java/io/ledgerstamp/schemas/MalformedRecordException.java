package io.ledgerstamp.schemas;

import org.apache.kafka.common.errors.SerializationException;

/** A value cannot be read. The fault is the record's, so trying again will not help. */
public final class MalformedRecordException extends SerializationException {
    MalformedRecordException(String message) {
        super(message);
    }

    MalformedRecordException(String message, Throwable cause) {
        super(message, cause);
    }
}

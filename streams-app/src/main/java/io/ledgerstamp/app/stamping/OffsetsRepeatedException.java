package io.ledgerstamp.app.stamping;

import org.apache.kafka.common.TopicPartition;

/**
 * A record came at an offset that is in a batch already. Either the topic is being read again, and the record must be
 * skipped, or it was made anew, and the record must be stamped. Only the topic's present id tells which, so the
 * pipeline starts again with {@link SourceTopic#rereadConfirmed}.
 */
public final class OffsetsRepeatedException extends RuntimeException {
    OffsetsRepeatedException(TopicPartition partition, long offset) {
        super("offset " + offset + " of " + partition + " is in a batch already");
    }
}

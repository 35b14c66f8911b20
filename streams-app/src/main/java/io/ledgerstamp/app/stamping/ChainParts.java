package io.ledgerstamp.app.stamping;

import io.ledgerstamp.app.kafka.BatchRecords;
import java.util.function.BiConsumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * What a chain shares with its anchors.
 *
 * @param outputs takes a record's key and its value
 */
record ChainParts(
        TopicPartition partition,
        StampingContext stamping,
        BatchStore store,
        BatchExpiry expiry,
        StampingMeters meters,
        BiConsumer<@Nullable String, BatchOutput> outputs) {
    /** What a step on a batch costs besides its records, counted in records. */
    static final int BATCH_COST = 20;

    int spread() {
        return BatchRecords.spread(partition.topic(), partition.partition());
    }
}

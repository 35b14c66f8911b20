package io.ledgerstamp.app.stamping;

import io.ledgerstamp.app.kafka.source.SourceSignal;
import java.util.List;

/** What comes to a {@link BatchProcessor}: records, or the reader's word of the offsets between records. */
sealed interface BatchInput {
    /** Stands before a partition's records. */
    record Signal(SourceSignal signal) implements BatchInput {}

    record Run(List<Batchable> records) implements BatchInput {}
}

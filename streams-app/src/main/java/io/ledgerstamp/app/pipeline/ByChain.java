package io.ledgerstamp.app.pipeline;

import io.ledgerstamp.app.stamping.Output;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.streams.processor.StreamPartitioner;

/** Sends all batches of a chain to one partition of the batches topic. */
final class ByChain implements StreamPartitioner<String, Output> {
    // Kafka 4.4 deprecates this form, but has no other abstract one.
    @SuppressWarnings("removal")
    @Override
    public Optional<Set<Integer>> partitions(String topic, String key, Output batch, int partitions) {
        return Optional.of(Set.of(Math.floorMod(((Output.BatchValue) batch).chain(), partitions)));
    }
}

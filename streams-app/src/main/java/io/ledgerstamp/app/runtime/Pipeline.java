package io.ledgerstamp.app.runtime;

import io.ledgerstamp.app.kafka.Changelogs;
import io.ledgerstamp.app.kafka.query.RunningStores;
import io.ledgerstamp.app.kafka.source.SourceWatcher;
import io.ledgerstamp.app.kafka.source.Sources;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.Topology;

/** What differs between the two Kafka Streams clients: the ledger's, and the one of all event topics. */
interface Pipeline {
    /** For people. */
    String name();

    Changelogs changelogs();

    SourceWatcher watcher();

    /** The topic that has a partition for each stamping task. */
    String taskTopic();

    /** Does what must be done before a client can start, or says why that has to wait. */
    Optional<String> prepare(Sources sources);

    /** How many stamping tasks there are. Empty if that cannot be told just now. */
    Optional<Integer> tasks(Sources sources);

    int taskOf(TopicPartition source, int tasks);

    /** Follows each look at the source topics. */
    default void updateMeters() {}

    Topology topology(RunningStores stores);
}

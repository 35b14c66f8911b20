package io.ledgerstamp.app.runtime;

import io.ledgerstamp.app.kafka.Changelogs;
import io.ledgerstamp.app.kafka.query.RunningStores;
import io.ledgerstamp.app.kafka.source.SourceTopic;
import io.ledgerstamp.app.kafka.source.SourceWatcher;
import io.ledgerstamp.app.kafka.source.Sources;
import java.util.Optional;
import java.util.function.Function;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.Topology;

/** The pipeline of the ledger topic, each partition of which has a task. */
record LedgerPipeline(
        String taskTopic,
        Changelogs changelogs,
        SourceWatcher watcher,
        Optional<IndexLag> indexLag,
        Function<RunningStores, Topology> topologies)
        implements Pipeline {
    @Override
    public String name() {
        return taskTopic;
    }

    @Override
    public Optional<String> prepare(Sources sources) {
        return Optional.ofNullable(sources.unreadable().get(taskTopic));
    }

    @Override
    public Optional<Integer> tasks(Sources sources) {
        return Optional.ofNullable(sources.topics().get(taskTopic)).map(SourceTopic::partitions);
    }

    @Override
    public int taskOf(TopicPartition source, int tasks) {
        return source.partition();
    }

    @Override
    public void updateMeters() {
        indexLag.ifPresent(IndexLag::update);
    }

    @Override
    public Topology topology(RunningStores stores) {
        return topologies.apply(stores);
    }
}

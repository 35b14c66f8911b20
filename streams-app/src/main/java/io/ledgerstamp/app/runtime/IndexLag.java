package io.ledgerstamp.app.runtime;

import io.ledgerstamp.app.kafka.KafkaAdmin;
import io.ledgerstamp.app.xrpl.index.IndexTopology;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/** How far the index is behind the changes that were sent to it, over all instances. One thread updates it. */
final class IndexLag {
    private static final Duration INTERVAL = Duration.ofSeconds(10);

    private final KafkaAdmin admin;
    private final String group;
    private final InputProgress progress = new InputProgress();
    private long dueAtNanos = System.nanoTime();

    IndexLag(KafkaAdmin admin, String group, MeterRegistry meters) {
        this.admin = admin;
        this.group = group;
        Gauge.builder("ledgerstamp.index.lag", progress::lag)
                .description("Offsets of the index's input that no instance has committed yet")
                .register(meters);
        Gauge.builder(
                        "ledgerstamp.index.stalled.seconds",
                        () -> progress.stalledFor(System.nanoTime()).toSeconds())
                .description("The longest that a partition of the index has had input without a commit")
                .register(meters);
    }

    void update() {
        long now = System.nanoTime();
        if (now - dueAtNanos < 0) {
            return;
        }
        dueAtNanos = now + INTERVAL.toNanos();
        Map<TopicPartition, Long> committed = admin.committed(group);
        List<TopicPartition> partitions = admin.describe(IndexTopology.repartitionTopics(group)).values().stream()
                .flatMap(topic ->
                        topic.partitions().stream().map(each -> new TopicPartition(topic.name(), each.partition())))
                .toList();
        Map<Integer, InputProgress.Unread> unread = new HashMap<>();
        admin.offsetsAtHand(partitions, each -> OffsetSpec.latest(), IsolationLevel.READ_COMMITTED)
                .forEach((partition, end) -> {
                    long from = committed.getOrDefault(partition, 0L);
                    unread.merge(
                            partition.partition(),
                            new InputProgress.Unread(from, Math.max(0, end - from)),
                            (one, other) ->
                                    new InputProgress.Unread(one.from() + other.from(), one.count() + other.count()));
                });
        progress.update(unread, now);
    }
}

package io.ledgerstamp.app.kafka.streams;

import io.ledgerstamp.app.kafka.source.SourceReader;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.Punctuator;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A stream thread's consumer. The group hands out the partitions of the task topic, and with them the stamping tasks,
 * but this never fetches those: it gives each task what the {@link SourceReader} has read for it. While the gate holds
 * the sources, punctuators and commits go on, which {@code KafkaStreams.pause()} would not allow.
 */
public final class TaskConsumer extends GatedConsumer {
    private static final Logger LOG = LoggerFactory.getLogger(TaskConsumer.class);
    private static final ThreadLocal<TaskConsumer> OF_THREAD = new ThreadLocal<>();

    /** A broker forgets the offsets of a topic that the group does not subscribe to, unless they are renewed. */
    private static final Duration RENEW_OFFSETS_AFTER = Duration.ofMinutes(1);

    private static final Duration TICK = Duration.ofMillis(10);

    private final StreamsClients pipeline;
    private final GatedConsumer sourceConsumer;
    private final SourceReader sources;
    private final Map<TopicPartition, OffsetAndMetadata> reported = new HashMap<>();
    private final Pace pace = new Pace(System.nanoTime());
    private Set<TopicPartition> assigned = Set.of();
    private boolean gathering;
    private long renewedAtNanos = System.nanoTime();

    TaskConsumer(Map<String, Object> config, StreamsClients pipeline) {
        super(config, pipeline.gate());
        this.pipeline = pipeline;
        this.sourceConsumer = new GatedConsumer(withoutGroup(config), pipeline.gate());
        this.sources = new SourceReader(sourceConsumer, pipeline.watcher(), pipeline.taskOf());
    }

    /** A stream thread has one consumer, and polls it before it has any task. */
    public static TaskConsumer ofThisThread() {
        return Objects.requireNonNull(OF_THREAD.get(), "this is no stream thread");
    }

    /** Schedules a task's tick, after which its thread commits if that is due. Each kind of task needs one. */
    public static void tickAndCommit(ProcessingContext task, Punctuator tick) {
        task.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, now -> {
            tick.punctuate(now);
            TaskConsumer consumer = OF_THREAD.get();
            if (consumer != null && consumer.pace.takeCommit(System.nanoTime())) {
                task.commit();
            }
        });
    }

    /** Says that something was written which consumers wait for. */
    public void commitSoon() {
        pace.wrote(true, System.nanoTime());
    }

    public SourceReader sources() {
        return sources;
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        OF_THREAD.set(this);
        long now = System.nanoTime();
        if (sources.isBusy() || !assigned.equals(assignment())) {
            assigned = assignment();
            pace.active(now);
        }
        gathering = pace.gathers(this::hasDrainedRepartitions, now);
        Duration wait = pace.waitOf(timeout, now);
        boolean due = pace.fetchIsDue(now);
        boolean fetching = sources.follow() && !pipeline.gate().holdsSources() && due;
        ConsumerRecords<byte[], byte[]> own = super.poll(fetching ? Duration.ZERO : wait);
        // A rebalance inside that poll may have taken tasks away.
        boolean more = fetching && sources.fetch(own.isEmpty() ? wait : Duration.ZERO);

        Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> records = new HashMap<>();
        Map<TopicPartition, OffsetAndMetadata> nextOffsets = new HashMap<>(own.nextOffsets());
        own.partitions().forEach(partition -> records.put(partition, own.records(partition)));
        Map<Integer, List<ConsumerRecord<byte[], byte[]>>> read = sources.take();
        read.forEach((task, run) -> {
            TopicPartition partition = new TopicPartition(pipeline.taskTopic(), task);
            records.put(partition, run);
            nextOffsets.put(partition, new OffsetAndMetadata(0));
        });
        records.replaceAll((partition, run) -> List.of(new RecordRun(run).carrier()));
        if (due) {
            pace.fetched(!read.isEmpty(), more, System.nanoTime());
        }
        if (!records.isEmpty()) {
            pace.received(System.nanoTime());
        }
        return new ConsumerRecords<>(records, nextOffsets);
    }

    /** Kafka Streams would take our notes on the task topic's offsets for its own, and warn of them. */
    @Override
    public Map<TopicPartition, OffsetAndMetadata> committed(Set<TopicPartition> partitions) {
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>(super.committed(partitions));
        offsets.replaceAll((partition, commit) ->
                commit != null && isTask(partition) ? new OffsetAndMetadata(commit.offset()) : commit);
        return offsets;
    }

    /** Those of single topics and partitions are left out, as there may be thousands. */
    @Override
    public Map<MetricName, ? extends Metric> metrics() {
        Map<MetricName, Metric> metrics = new HashMap<>(sourceConsumer.metrics());
        metrics.keySet().removeIf(name -> name.tags().containsKey("topic"));
        metrics.putAll(super.metrics());
        return metrics;
    }

    @Override
    public void close(CloseOptions options) {
        try (sources) {
            super.close(options);
        }
    }

    @Override
    public void close() {
        try (sources) {
            super.close();
        }
    }

    @Override
    boolean holds(TopicPartition partition) {
        return isTask(partition) || (gathering && isRepartition(partition));
    }

    private static boolean isRepartition(TopicPartition partition) {
        return partition.topic().endsWith("-repartition");
    }

    private boolean hasDrainedRepartitions() {
        return assigned.stream()
                .filter(TaskConsumer::isRepartition)
                .allMatch(partition -> currentLag(partition).orElse(0) <= 1);
    }

    private boolean isTask(TopicPartition partition) {
        return partition.topic().equals(pipeline.taskTopic());
    }

    /**
     * Lets the group's offsets follow the chains, for those who watch the lag. Call it when all that was processed has
     * just been committed. In the transaction, the offset of a deleted topic would block every other.
     */
    void reportOffsets() {
        if (System.nanoTime() - renewedAtNanos > RENEW_OFFSETS_AFTER.toNanos()) {
            renewedAtNanos = System.nanoTime();
            reported.clear();
        }
        reported.keySet().retainAll(sources.partitions());
        Map<TopicPartition, OffsetAndMetadata> moved = new HashMap<>();
        for (TopicPartition partition : sources.partitions()) {
            sources.processed(partition)
                    .filter(next -> !next.equals(reported.put(partition, next)))
                    .ifPresent(next -> moved.put(partition, next));
        }
        if (!moved.isEmpty()) {
            commitAsync(moved, (offsets, failure) -> {
                if (failure != null) {
                    LOG.debug("The group's offsets will be committed again: {}", failure.getMessage());
                    reported.keySet().removeAll(moved.keySet());
                }
            });
        }
    }

    private static Map<String, Object> withoutGroup(Map<String, Object> config) {
        Map<String, Object> own = new HashMap<>(config);
        own.remove(ConsumerConfig.GROUP_ID_CONFIG);
        own.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
        own.remove(ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG);
        own.put(ConsumerConfig.CLIENT_ID_CONFIG, config.get(ConsumerConfig.CLIENT_ID_CONFIG) + "-sources");
        own.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
        own.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        own.put(CommonClientConfigs.METRIC_REPORTER_CLASSES_CONFIG, "");
        return own;
    }
}

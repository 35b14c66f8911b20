package io.ledgerstamp.app.topics;

import io.ledgerstamp.app.config.KafkaClients;
import io.ledgerstamp.app.config.LedgerSettings;
import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.config.TopicSettings;
import io.ledgerstamp.app.config.UnreachableException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.InvalidPartitionsException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Administers our topics. Every call waits for Kafka and throws what {@link KafkaClients#explain} gives. */
public final class Topics implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Topics.class);
    private static final int MAX_LEADER_CHECKS = 600;
    private static final long LEADER_CHECK_MILLIS = 50;

    /** A run of offsets, among which transaction markers count too. */
    public record Unread(long from, long count) {}

    private final Settings settings;
    private final Admin admin;
    private final TopicNames names;
    private final int maxRecordBytes;
    private final NextRecords nextRecords;

    public Topics(Settings settings) {
        this.settings = settings;
        this.names = TopicNames.of(settings);
        this.maxRecordBytes = TopicSettings.maxRecordBytes(settings);
        this.nextRecords = new NextRecords(settings);
        try {
            this.admin = Admin.create(KafkaClients.admin(settings));
        } catch (KafkaException e) {
            throw KafkaClients.explain(settings, e);
        }
    }

    /** Makes the raw and state topics ready for a producer. */
    public void ensureInputs() {
        ensure(inputs());
    }

    /** Makes the topic ready in which {@code ingest} keeps its cursors. */
    public void ensureIngestCursors() {
        ensure(List.of(TopicPlan.cursors(names.ingest())));
    }

    /** Makes every topic ready that the application reads or writes, except the event topics, which are not ours. */
    public void ensureAll() {
        List<TopicPlan> plans = new ArrayList<>();
        plans.add(TopicPlan.output(names.stamps(), maxRecordBytes));
        plans.add(TopicPlan.compactedOutput(names.batches(), maxRecordBytes));
        if (settings.get(LedgerSettings.ENABLED)) {
            plans.addAll(inputs());
            for (String name : List.of(names.transactions(), names.rejected(), names.keylets())) {
                plans.add(TopicPlan.output(name, maxRecordBytes));
            }
        }
        ensure(plans);
    }

    /** The topics among these that exist. */
    public Map<String, TopicDescription> describe(Collection<String> topics) {
        Map<String, TopicDescription> found = new HashMap<>();
        admin.describeTopics(topics).topicNameValues().forEach((name, future) -> {
            TopicDescription description = await(future, UnknownTopicOrPartitionException.class);
            if (description != null) {
                found.put(name, description);
            }
        });
        return found;
    }

    /** What a group has yet to commit, by partition. Asked again, it leaves out what is only aborted transactions. */
    public Map<Integer, Unread> unread(String group, TopicDescription topic) {
        Map<TopicPartition, OffsetAndMetadata> committed = await(
                admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata(), GroupIdNotFoundException.class);
        Map<TopicPartition, Long> starts = offsets(topic, OffsetSpec.earliest());
        Map<TopicPartition, Long> ends = offsets(topic, OffsetSpec.latest());
        Map<TopicPartition, Long> positions = new HashMap<>();
        for (TopicPartition partition : ends.keySet()) {
            OffsetAndMetadata done = committed == null ? null : committed.get(partition);
            positions.put(partition, Math.max(starts.getOrDefault(partition, 0L), done == null ? 0 : done.offset()));
        }
        Map<Integer, Unread> unread = new HashMap<>();
        nextRecords
                .from(positions, ends)
                .forEach((partition, next) -> unread.put(
                        partition.partition(), new Unread(next, Math.max(0, ends.getOrDefault(partition, 0L) - next))));
        return unread;
    }

    /** Adds partitions to a topic, unless another instance has just done so. */
    public void grow(String topic, int partitions) {
        await(
                admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(partitions)))
                        .all(),
                InvalidPartitionsException.class);
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    private Map<TopicPartition, Long> offsets(TopicDescription topic, OffsetSpec which) {
        Map<TopicPartition, OffsetSpec> request = topic.partitions().stream()
                .collect(Collectors.toMap(
                        partition -> new TopicPartition(topic.name(), partition.partition()), partition -> which));
        Map<TopicPartition, ListOffsetsResultInfo> answer = await(
                admin.listOffsets(request, new ListOffsetsOptions(IsolationLevel.READ_COMMITTED))
                        .all(),
                UnknownTopicOrPartitionException.class);
        Map<TopicPartition, Long> offsets = new HashMap<>();
        if (answer != null) {
            answer.forEach((partition, info) -> offsets.put(partition, info.offset()));
        }
        return offsets;
    }

    private List<TopicPlan> inputs() {
        return List.of(
                TopicPlan.documents(names.raw(), maxRecordBytes), TopicPlan.input(names.state(), maxRecordBytes));
    }

    private void ensure(List<TopicPlan> plans) {
        Map<String, TopicDescription> existing =
                describe(plans.stream().map(TopicPlan::name).toList());
        List<NewTopic> missing = plans.stream()
                .filter(plan -> !existing.containsKey(plan.name()))
                .map(this::newTopic)
                .toList();
        Map<String, KafkaFuture<Void>> created = admin.createTopics(missing).values();
        for (TopicPlan plan : plans) {
            KafkaFuture<Void> creation = created.get(plan.name());
            if (creation == null || await(creation.thenApply(done -> true), TopicExistsException.class) == null) {
                reconcile(plan);
            }
        }
        created.keySet().forEach(this::awaitLeaders);
    }

    /**
     * A new partition refuses writes until its leader has set it up. If it refuses a producer's first batch and takes
     * the second, the first is out of sequence for good, and the producer hangs until its delivery time-out.
     */
    private void awaitLeaders(String topic) {
        for (int attempt = 0; attempt < MAX_LEADER_CHECKS; attempt++) {
            TopicDescription description = describe(List.of(topic)).get(topic);
            if (description != null
                    && !offsets(description, OffsetSpec.latest()).isEmpty()) {
                return;
            }
            new CompletableFuture<>()
                    .completeOnTimeout(null, LEADER_CHECK_MILLIS, TimeUnit.MILLISECONDS)
                    .join();
        }
        throw new UnreachableException("Kafka created topic " + topic + " but does not serve it");
    }

    private NewTopic newTopic(TopicPlan plan) {
        return new NewTopic(
                        plan.name(),
                        Optional.of(plan.name().equals(names.ingest()) ? 1 : settings.get(TopicSettings.PARTITIONS)),
                        settings.find(TopicSettings.REPLICATION).map(Integer::shortValue))
                .configs(plan.needs().stream()
                        .collect(Collectors.toMap(TopicPlan.Need::property, TopicPlan.Need::value)));
    }

    /**
     * A client that came before us may have made the broker create the topic, with defaults that would drop evidence
     * after a week. Such defaults are replaced. A value that somebody set on the topic is theirs, and stays.
     */
    private void reconcile(TopicPlan plan) {
        ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, plan.name());
        Config config = await(
                admin.describeConfigs(List.of(topic)).all().thenApply(all -> all.get(topic)),
                UnknownTopicOrPartitionException.class);
        for (TopicPlan.Need need : plan.needs()) {
            ConfigEntry entry = config == null ? null : config.get(need.property());
            if (entry == null || entry.value() == null || need.suffices().test(entry.value())) {
                continue;
            }
            if (entry.source() != ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG && trySet(topic, need)) {
                LOG.info("Set {}={} on topic {}", need.property(), need.value(), plan.name());
            } else if (need.vital()) {
                throw new SettingException(
                        TopicSettings.MAX_INPUT_BYTES,
                        "topic %s has %s=%s but needs %s; raise that, or lower this setting"
                                .formatted(plan.name(), need.property(), entry.value(), need.value()));
            } else {
                LOG.warn(
                        "Topic {} has {}={}; {} is advised", plan.name(), need.property(), entry.value(), need.value());
            }
        }
    }

    private boolean trySet(ConfigResource topic, TopicPlan.Need need) {
        AlterConfigOp set = new AlterConfigOp(new ConfigEntry(need.property(), need.value()), AlterConfigOp.OpType.SET);
        KafkaFuture<Void> done =
                admin.incrementalAlterConfigs(Map.of(topic, List.of(set))).all();
        return await(done.thenApply(nothing -> true), AuthorizationException.class) != null;
    }

    /** The result, or null if the call failed in the tolerated way. */
    private <T> @Nullable T await(KafkaFuture<T> future, Class<? extends KafkaException> tolerated) {
        return KafkaClients.await(settings, future, tolerated).orElse(null);
    }
}

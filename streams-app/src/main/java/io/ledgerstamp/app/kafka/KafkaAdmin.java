package io.ledgerstamp.app.kafka;

import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.UnreachableException;
import io.ledgerstamp.internal.Futures;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.AlterConfigsOptions;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidPartitionsException;
import org.apache.kafka.common.errors.InvalidTopicException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Kafka's admin client, as we use it. Every call waits for Kafka, and throws what {@link KafkaClients#explain} gives. */
public final class KafkaAdmin implements AutoCloseable {
    private static final int MAX_CHECKS = 600;
    private static final Duration CHECK_INTERVAL = Duration.ofMillis(50);

    /** Short, since one partition without a leader must not delay the news of all the others for long. */
    private static final int PARTIAL_ANSWER_MILLIS = 3_000;

    private final Settings settings;
    private final Admin admin;
    private final boolean validateOnly;

    public KafkaAdmin(Settings settings) {
        this(settings, false);
    }

    /** With {@code validateOnly}, Kafka only says whether it would create a topic or set a property. */
    KafkaAdmin(Settings settings, boolean validateOnly) {
        this.validateOnly = validateOnly;
        this.settings = settings;
        this.admin = KafkaClients.explained(settings, () -> Admin.create(KafkaClients.admin(settings)));
    }

    public int brokers() {
        return await(admin.describeCluster().nodes()).map(Collection::size).orElse(0);
    }

    /** Whether we may describe the group, as each right to it implies. */
    public boolean maySeeGroup(String group) {
        return !isDenied(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
    }

    /** Whether we may describe the transactional id, as the right to write with it implies. */
    public boolean maySeeTransactionalId(String id) {
        return !isDenied(admin.describeTransactions(List.of(id)).description(id));
    }

    /** The topics that we may see, without Kafka's own. */
    public Set<String> topics() {
        return await(admin.listTopics().names()).orElse(Set.of());
    }

    /** The topics among these that exist. */
    public Map<String, TopicDescription> describe(Collection<String> topics) {
        return describe(topics, (topic, refusal) -> {
            throw KafkaClients.explain(settings, refusal);
        });
    }

    /** The topics among these that exist. Those that Kafka refuses to describe go to the listener. */
    public Map<String, TopicDescription> describe(
            Collection<String> topics, BiConsumer<String, KafkaException> refused) {
        Map<String, TopicDescription> found = new HashMap<>();
        admin.describeTopics(topics, new DescribeTopicsOptions().includeAuthorizedOperations(true))
                .topicNameValues()
                .forEach((name, future) -> {
                    Throwable failure = failureOf(future);
                    if (failure instanceof AuthorizationException || failure instanceof InvalidTopicException) {
                        refused.accept(name, (KafkaException) failure);
                    } else {
                        await(future, UnknownTopicOrPartitionException.class)
                                .ifPresent(topic -> found.put(name, topic));
                    }
                });
        return found;
    }

    /** Offsets by partition; none if the topic has gone. */
    public Map<Integer, Long> offsets(TopicDescription topic, OffsetSpec which, IsolationLevel isolation) {
        return offsets(
                topic.name(),
                topic.partitions().stream().map(TopicPartitionInfo::partition).toList(),
                which,
                isolation);
    }

    Map<Integer, Long> offsets(
            String topic, Collection<Integer> partitions, OffsetSpec which, IsolationLevel isolation) {
        Map<TopicPartition, OffsetSpec> request = new HashMap<>();
        partitions.forEach(partition -> request.put(new TopicPartition(topic, partition), which));
        Map<Integer, Long> offsets = new HashMap<>();
        await(
                        admin.listOffsets(request, new ListOffsetsOptions(isolation))
                                .all(),
                        UnknownTopicOrPartitionException.class)
                .orElse(Map.of())
                .forEach((partition, found) -> offsets.put(partition.partition(), found.offset()));
        return offsets;
    }

    /** The offsets of those partitions that answer soon. */
    public Map<TopicPartition, Long> offsetsAtHand(
            Collection<TopicPartition> partitions,
            Function<TopicPartition, OffsetSpec> which,
            IsolationLevel isolation) {
        ListOffsetsResult listed = admin.listOffsets(
                partitions.stream().collect(Collectors.toMap(partition -> partition, which)),
                new ListOffsetsOptions(isolation).timeoutMs(PARTIAL_ANSWER_MILLIS));
        Map<TopicPartition, Long> offsets = new HashMap<>();
        for (TopicPartition partition : partitions) {
            await(listed.partitionResult(partition), KafkaException.class)
                    .ifPresent(found -> offsets.put(partition, found.offset()));
        }
        return offsets;
    }

    /** Whether anything has ever been written to the topic. */
    boolean wasWritten(TopicDescription topic) {
        return offsets(topic, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED).values().stream()
                .anyMatch(end -> end > 0);
    }

    /** The settings of those topics that exist and whose settings we may see, which takes more than read access. */
    public Map<String, Config> configurations(Collection<String> topics) {
        Map<String, Config> found = new HashMap<>();
        admin.describeConfigs(topics.stream().map(KafkaAdmin::resourceOf).toList())
                .values()
                .forEach((topic, future) -> await(
                                future, AuthorizationException.class, UnknownTopicOrPartitionException.class)
                        .ifPresent(config -> found.put(topic.name(), config)));
        return found;
    }

    /** False if we may not, or the cluster does not allow the value. */
    boolean trySet(String topic, String property, String value) {
        AlterConfigOp set = new AlterConfigOp(new ConfigEntry(property, value), AlterConfigOp.OpType.SET);
        return succeeds(
                admin.incrementalAlterConfigs(
                                Map.of(resourceOf(topic), List.of(set)),
                                new AlterConfigsOptions().validateOnly(validateOnly))
                        .all(),
                AuthorizationException.class,
                PolicyViolationException.class,
                InvalidConfigurationException.class);
    }

    /** Returns those that were created, and not by somebody else meanwhile, once all are served. */
    Set<String> create(Collection<NewTopic> topics) {
        Map<String, KafkaFuture<Void>> creations = admin.createTopics(
                        topics, new CreateTopicsOptions().validateOnly(validateOnly))
                .values();
        Set<String> created = new HashSet<>();
        creations.forEach((name, creation) -> {
            if (failureOf(creation) instanceof ApiException refusal
                    && (refusal instanceof PolicyViolationException
                            || refusal.getClass() == InvalidConfigurationException.class)) {
                throw new SettingException("Kafka refused to create topic " + name + ": " + refusal.getMessage());
            }
            if (isDenied(creation)) {
                throw new SettingException(
                        "Kafka denied the creation of topic " + name
                                + "; check the ACLs: it needs Create, unless somebody else creates it",
                        Objects.requireNonNull(failureOf(creation)));
            }
            if (succeeds(creation, TopicExistsException.class)) {
                created.add(name);
            }
        });
        if (validateOnly) {
            return created;
        }
        // A new partition refuses writes until its leader has set it up. If it refuses a producer's first batch and
        // takes the second, the first is out of sequence for good, and the producer hangs until its delivery time-out.
        creations
                .keySet()
                .forEach(topic -> awaitThat("serve the new topic " + topic, () -> {
                    TopicDescription description = describe(List.of(topic)).get(topic);
                    return description != null
                            && !offsets(description, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED)
                                    .isEmpty();
                }));
        return created;
    }

    /** Adds partitions to a topic, unless another instance has just done so. */
    void grow(String topic, int partitions) {
        await(
                admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(partitions)))
                        .all(),
                InvalidPartitionsException.class);
        awaitThat(
                "add partitions to " + topic,
                () -> describe(List.of(topic)).values().stream()
                        .allMatch(grown -> grown.partitions().size() >= partitions));
    }

    /** Deletes those of the topics that exist. */
    public void delete(Collection<String> topics) {
        admin.deleteTopics(topics)
                .topicNameValues()
                .values()
                .forEach(done -> await(done, UnknownTopicOrPartitionException.class));
        awaitThat("delete " + topics, () -> describe(topics).isEmpty());
    }

    /** None for a group that does not exist. */
    public Map<TopicPartition, Long> committed(String group) {
        Map<TopicPartition, Long> offsets = new HashMap<>();
        commits(group).forEach((partition, commit) -> offsets.put(partition, commit.offset()));
        return offsets;
    }

    /** The same, with what was noted beside each offset. */
    public Map<TopicPartition, OffsetAndMetadata> commits(String group) {
        Map<TopicPartition, OffsetAndMetadata> commits = new HashMap<>(await(
                        admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata(),
                        GroupIdNotFoundException.class)
                .orElse(Map.of()));
        commits.values().removeIf(Objects::isNull);
        return commits;
    }

    /** Sets offsets of a group that has no members. */
    public void commit(String group, Map<TopicPartition, Long> offsets) {
        Map<TopicPartition, OffsetAndMetadata> request = new HashMap<>();
        offsets.forEach((partition, offset) -> request.put(partition, new OffsetAndMetadata(offset)));
        if (!request.isEmpty()) {
            await(admin.alterConsumerGroupOffsets(group, request).all());
        }
    }

    public List<MemberDescription> members(Collection<String> groups) {
        return admin.describeConsumerGroups(groups).describedGroups().values().stream()
                .flatMap(group -> await(group, GroupIdNotFoundException.class).stream())
                .flatMap(group -> group.members().stream())
                .toList();
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    private static ConfigResource resourceOf(String topic) {
        return new ConfigResource(ConfigResource.Type.TOPIC, topic);
    }

    private static void awaitThat(String task, BooleanSupplier done) {
        for (int check = 0; !done.getAsBoolean(); check++) {
            if (check == MAX_CHECKS) {
                throw new UnreachableException("Kafka did not " + task + " in time");
            }
            Futures.pause(CHECK_INTERVAL);
        }
    }

    private boolean succeeds(KafkaFuture<Void> call, Class<?>... tolerated) {
        return await(call.thenApply(nothing -> true), tolerated).isPresent();
    }

    /** The result; empty if it is null, or the call failed in a tolerated way. */
    private <T> Optional<T> await(KafkaFuture<T> call, Class<?>... tolerated) {
        Throwable failure = failureOf(call);
        if (failure == null) {
            return Optional.ofNullable(
                    call.toCompletionStage().toCompletableFuture().join());
        }
        if (Arrays.stream(tolerated).anyMatch(kind -> kind.isInstance(failure))) {
            return Optional.empty();
        }
        throw KafkaClients.explain(settings, failure);
    }

    private static boolean isDenied(KafkaFuture<?> call) {
        return failureOf(call) instanceof AuthorizationException;
    }

    private static @Nullable Throwable failureOf(KafkaFuture<?> call) {
        try {
            call.get();
            return null;
        } catch (ExecutionException e) {
            return Futures.unwrap(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UnreachableException("interrupted while waiting for Kafka", e);
        }
    }
}

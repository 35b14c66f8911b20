package io.ledgerstamp.app.history;

import io.ledgerstamp.app.config.KafkaClients;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.UnreachableException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * Reads the committed records of one cluster. It joins no group and changes nothing. Failures are thrown as {@link
 * KafkaClients#explain} gives them.
 */
public final class TopicReader implements AutoCloseable {
    /** The offsets of a partition from {@code start} to just before {@code end}. */
    public record Span(long start, long end) {
        public static final Span NONE = new Span(0, 0);

        public long length() {
            return Math.max(0, end - start);
        }
    }

    /** A topic as it stood at one moment, with its committed offsets by partition. */
    public record Snapshot(String name, Uuid id, Map<Integer, Span> partitions) {
        public Span span(int partition) {
            return partitions.getOrDefault(partition, Span.NONE);
        }

        public long length() {
            return partitions.values().stream().mapToLong(Span::length).sum();
        }
    }

    private final Settings settings;
    private final Admin admin;
    private final Consumer<byte[], byte[]> consumer;

    public TopicReader(Settings settings) {
        this.settings = settings;
        Map<String, Object> properties = KafkaClients.consumer(settings);
        // A silent jump would make records that expire during the reading look as if they had been removed.
        properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
        properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
        // A fetch that waits at the end of one partition holds up the first fetch of the next.
        properties.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 10);
        admin = explained(() -> Admin.create(KafkaClients.admin(settings)));
        try {
            consumer = explained(() -> new KafkaConsumer<>(properties));
        } catch (RuntimeException e) {
            admin.close(Duration.ZERO);
            throw e;
        }
    }

    /** Empty if there is no such topic. */
    public Optional<Snapshot> snapshot(String topic) {
        KafkaFuture<TopicDescription> described =
                admin.describeTopics(List.of(topic)).allTopicNames().thenApply(all -> all.get(topic));
        return KafkaClients.await(settings, described, UnknownTopicOrPartitionException.class)
                .map(description -> {
                    List<TopicPartition> partitions = description.partitions().stream()
                            .map(partition -> new TopicPartition(topic, partition.partition()))
                            .toList();
                    Map<Integer, Long> starts =
                            offsets(partitions, OffsetSpec.earliest(), IsolationLevel.READ_COMMITTED);
                    Map<Integer, Span> spans = new TreeMap<>();
                    offsets(partitions, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED)
                            .forEach((partition, end) ->
                                    spans.put(partition, new Span(starts.getOrDefault(partition, 0L), end)));
                    return new Snapshot(topic, description.topicId(), spans);
                });
    }

    /** Empty if we may not see it, which takes more than read access. */
    public Optional<Config> configuration(String topic) {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        return KafkaClients.await(
                settings,
                admin.describeConfigs(List.of(resource)).all().thenApply(all -> all.get(resource)),
                AuthorizationException.class);
    }

    /** Starts to read a partition, which ends the use of every earlier cursor. */
    public Cursor open(String topic, int partition, Span span) {
        return new Cursor(this, consumer, new TopicPartition(topic, partition), span);
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
        consumer.close(CloseOptions.timeout(Duration.ofSeconds(1)));
    }

    /** Where each partition ends if open transactions are counted. */
    Map<Integer, Long> writtenEnds(Snapshot topic) {
        List<TopicPartition> partitions = topic.partitions().keySet().stream()
                .map(partition -> new TopicPartition(topic.name(), partition))
                .toList();
        return offsets(partitions, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED);
    }

    <T> T explained(Supplier<T> call) {
        try {
            return call.get();
        } catch (KafkaException e) {
            throw KafkaClients.explain(settings, e);
        }
    }

    private Map<Integer, Long> offsets(List<TopicPartition> partitions, OffsetSpec which, IsolationLevel isolation) {
        Map<TopicPartition, OffsetSpec> request =
                partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> which));
        Map<Integer, Long> offsets = new TreeMap<>();
        KafkaClients.await(
                        settings,
                        admin.listOffsets(request, new ListOffsetsOptions(isolation))
                                .all(),
                        UnknownTopicOrPartitionException.class)
                .orElseThrow(() -> new UnreachableException("a topic was deleted while it was being read"))
                .forEach((partition, found) -> offsets.put(partition.partition(), found.offset()));
        return offsets;
    }
}

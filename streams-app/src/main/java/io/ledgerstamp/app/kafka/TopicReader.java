package io.ledgerstamp.app.kafka;

import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.UnreachableException;
import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import io.ledgerstamp.evidence.internal.batch.SourceRecord;
import io.ledgerstamp.evidence.internal.batch.TopicId;
import io.ledgerstamp.evidence.internal.check.Excerpt;
import io.ledgerstamp.evidence.internal.check.ProgressListener;
import io.ledgerstamp.evidence.internal.check.RecordCursor;
import io.ledgerstamp.evidence.internal.check.Span;
import io.ledgerstamp.evidence.internal.check.TopicSnapshot;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads the committed records of one cluster. It joins no group and changes nothing. Failures are thrown as {@link
 * KafkaClients#explain} gives them.
 */
public final class TopicReader implements AutoCloseable {

    private final Settings settings;
    private final KafkaAdmin admin;
    private final Consumer<byte[], byte[]> consumer;

    public TopicReader(Settings settings) {
        this(settings, KafkaClients.consumer(settings));
    }

    private TopicReader(Settings settings, Map<String, Object> properties) {
        this.settings = settings;
        // A silent jump would make records that expire during the reading look as if they had been removed.
        properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
        properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
        // A fetch that waits at the end of one partition holds up the first fetch of the next.
        properties.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 10);
        admin = new KafkaAdmin(settings);
        try {
            consumer = KafkaClients.explained(settings, () -> new BoundedConsumer(properties));
        } catch (RuntimeException e) {
            admin.close();
            throw e;
        }
    }

    /** One that fetches little at a time, for a few records here and there. */
    public static TopicReader peeking(Settings settings) {
        return new TopicReader(settings, KafkaClients.peekingConsumer(settings));
    }

    /** Empty if Kafka no longer has it. */
    public Optional<SourceRecord> at(RecordPlace place) {
        RecordCursor cursor = open(place.topic(), place.partition(), new Span(place.offset(), place.offset()));
        cursor.extendToPresent();
        return Optional.ofNullable(cursor.at(place.offset()));
    }

    /** What lies at the last offsets of each partition. */
    public void forEachOfLast(String topic, int offsets, BiConsumer<RecordPlace, SourceRecord> visitor) {
        snapshot(topic)
                .ifPresent(whole -> forEach(
                        whole,
                        new Excerpt(whole.partitions().entrySet().stream()
                                .map(each -> Excerpt.Part.of(
                                        whole, each.getKey(), each.getValue().end() - offsets, Long.MAX_VALUE))
                                .toList()),
                        ProgressListener.NONE,
                        visitor));
    }

    /** Empty if there is no such topic. */
    public Optional<TopicSnapshot> snapshot(String topic) {
        return snapshot(topic, IsolationLevel.READ_COMMITTED);
    }

    /** With the transactions that are open now, whose end a reader awaits. Empty if there is no such topic. */
    public Optional<TopicSnapshot> wholeSnapshot(String topic) {
        return snapshot(topic, IsolationLevel.READ_UNCOMMITTED);
    }

    /** The first offset whose timestamp is no earlier than this; empty if there is none. */
    public Optional<Long> offsetAt(String topic, int partition, long millis) {
        return Optional.ofNullable(admin.offsets(
                                topic,
                                Set.of(partition),
                                OffsetSpec.forTimestamp(millis),
                                IsolationLevel.READ_UNCOMMITTED)
                        .get(partition))
                .filter(offset -> offset >= 0);
    }

    /** What of a snapshot was written from this time on. */
    public TopicSnapshot since(TopicSnapshot topic, Instant time) {
        Map<Integer, Span> spans = new TreeMap<>(topic.partitions());
        spans.replaceAll((partition, span) -> new Span(
                offsetAt(topic.name(), partition, Math.max(0, time.toEpochMilli()))
                        .orElse(span.end()),
                span.end()));
        return new TopicSnapshot(topic.name(), topic.id(), spans);
    }

    /** Empty if we may not see it, which takes more than read access. */
    public Optional<Map<String, String>> configuration(String topic) {
        return Optional.ofNullable(admin.configurations(List.of(topic)).get(topic))
                .map(config -> config.entries().stream()
                        .filter(entry -> entry.value() != null)
                        .collect(Collectors.toMap(ConfigEntry::name, ConfigEntry::value)));
    }

    /** Starts to read a partition, which ends the use of every earlier cursor. */
    public RecordCursor open(String topic, int partition, Span span) {
        return new PartitionCursor(settings, consumer, new TopicPartition(topic, partition), span);
    }

    /** Starts to read all that the partition holds now, which is nothing if it does not exist. */
    public RecordCursor open(String topic, int partition) {
        return open(
                topic,
                partition,
                snapshot(topic).map(found -> found.span(partition)).orElse(Span.NONE));
    }

    /** Visits every record, a partition at a time, and tells how many of how many offsets are done. */
    public void forEach(TopicSnapshot topic, ProgressListener progress, BiConsumer<RecordPlace, SourceRecord> visitor) {
        forEach(topic, Excerpt.EVERYTHING, progress, visitor);
    }

    /** The same for an excerpt. */
    public void forEach(
            TopicSnapshot topic,
            Excerpt excerpt,
            ProgressListener progress,
            BiConsumer<RecordPlace, SourceRecord> visitor) {
        Map<Integer, List<Span>> spans = new TreeMap<>();
        topic.partitions().keySet().forEach(partition -> spans.put(partition, excerpt.spansIn(topic, partition)));
        long total = spans.values().stream()
                .flatMap(List::stream)
                .mapToLong(Span::length)
                .sum();
        long done = 0;
        for (Map.Entry<Integer, List<Span>> partition : spans.entrySet()) {
            for (Span span : partition.getValue()) {
                RecordCursor cursor = open(topic.name(), partition.getKey(), span);
                for (SourceRecord record = cursor.next(); record != null; record = cursor.next()) {
                    visitor.accept(new RecordPlace(topic.name(), partition.getKey(), record.offset()), record);
                    progress.progress(topic.name(), done + record.offset() - span.start(), total);
                }
                done += span.length();
            }
        }
    }

    @Override
    public void close() {
        admin.close();
        consumer.close(CloseOptions.timeout(Duration.ofSeconds(1)));
    }

    /** What has been written since the snapshot, open transactions included. Reading it waits for those to end. */
    public TopicSnapshot writtenAfter(TopicSnapshot topic) {
        Map<Integer, Long> ends = new HashMap<>();
        topic.partitions().forEach((partition, span) -> ends.put(partition, span.end()));
        return between(
                topic.name(),
                topic.id(),
                ends,
                admin.offsets(topic.name(), ends.keySet(), OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED));
    }

    private Optional<TopicSnapshot> snapshot(String topic, IsolationLevel isolation) {
        return Optional.ofNullable(admin.describe(List.of(topic)).get(topic))
                .map(found -> between(
                        topic,
                        KafkaTypes.topicId(found.topicId()),
                        admin.offsets(found, OffsetSpec.earliest(), isolation),
                        admin.offsets(found, OffsetSpec.latest(), isolation)));
    }

    private static TopicSnapshot between(String name, TopicId id, Map<Integer, Long> starts, Map<Integer, Long> ends) {
        if (starts.isEmpty() || ends.isEmpty()) {
            throw new UnreachableException("a topic was deleted while it was being read");
        }
        Map<Integer, Span> spans = new TreeMap<>();
        ends.forEach((partition, end) -> spans.put(partition, new Span(starts.getOrDefault(partition, 0L), end)));
        return new TopicSnapshot(name, id, spans);
    }
}

package io.ledgerstamp.app.kafka.source;

import io.ledgerstamp.app.kafka.BoundedConsumer;
import io.ledgerstamp.app.kafka.KafkaTypes;
import io.ledgerstamp.evidence.internal.batch.TopicId;
import io.ledgerstamp.internal.Futures;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads, for the tasks of one stream thread, the source partitions that belong to them. It joins no group: each
 * partition is read from where its chain stands, so topics come and go with no rebalance, and one that is denied,
 * deleted or damaged is put aside while the others go on. Only its thread calls it, and it never waits beyond a poll.
 */
public final class SourceReader implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SourceReader.class);
    private static final Duration RETRY_AFTER = Duration.ofSeconds(5);

    private static final int MAX_FETCH_RECORDS = 1_024;
    private static final long MAX_FETCH_BYTES = 4 << 20;
    private static final Duration SECOND_LOOK = Duration.ofMillis(10);

    /** A running stamping task. */
    public interface Task {
        /** With all that it has processed; empty if the partition has no chain. */
        Optional<ReadPosition> positionIn(TopicPartition source);

        /** The last offset that the partition's chain lists, signed or not; -1 if there is none. */
        long lastListedIn(TopicPartition source);

        /** Whether it has batches to seal or to sign. */
        boolean isBusy();
    }

    private record Attached(Task task, long atNanos) {}

    private final Consumer<byte[], byte[]> consumer;
    private final Function<String, TopicId> topicIds;
    private final SourceWatcher watcher;
    private final ToIntFunction<TopicPartition> taskOf;

    private final Map<Integer, Attached> tasks = new HashMap<>();
    private final Map<TopicPartition, PartitionFeed> feeds = new HashMap<>();
    private final Set<TopicPartition> unannounced = new HashSet<>();
    private final Map<Integer, List<ConsumerRecord<byte[], byte[]>>> ready = new HashMap<>();
    private Set<TopicPartition> assigned = Set.of();
    private @Nullable Sources followed;

    /** The consumer must reset no offset by itself. */
    public SourceReader(
            KafkaConsumer<byte[], byte[]> consumer, SourceWatcher watcher, ToIntFunction<TopicPartition> taskOf) {
        this.consumer = consumer;
        this.topicIds = FetchedTopicIds.of(consumer);
        this.watcher = watcher;
        this.taskOf = taskOf;
    }

    /** Its partitions are opened after the next look, which shows that its store was restored from a whole changelog. */
    public void attach(int number, Task task) {
        tasks.put(number, new Attached(task, System.nanoTime()));
        watcher.lookSoon();
    }

    public void detach(int number) {
        tasks.remove(number);
        ready.remove(number);
        feeds.keySet().removeIf(partition -> taskOf.applyAsInt(partition) == number);
        watcher.troubles().keySet().removeIf(partition -> taskOf.applyAsInt(partition) == number);
        assignOpenFeeds();
    }

    public boolean isBusy() {
        return !unannounced.isEmpty()
                || tasks.values().stream().anyMatch(attached -> attached.task().isBusy());
    }

    /** The partitions that are being read. */
    public Set<TopicPartition> partitions() {
        return assigned;
    }

    /** The offset after all that the partition's task has processed, if that runs here. */
    public Optional<OffsetAndMetadata> processed(TopicPartition partition) {
        Attached attached = tasks.get(taskOf.applyAsInt(partition));
        if (attached == null || !assigned.contains(partition)) {
            return Optional.empty();
        }
        return attached.task()
                .positionIn(partition)
                .filter(position -> feedOf(partition).reads(position.topicId()))
                .map(position -> new OffsetAndMetadata(
                        position.next(),
                        ReadPosition.noteOf(position.topicId(), attached.task().lastListedIn(partition))));
    }

    /** Follows the watcher's last look, and tells whether there is anything to fetch. */
    public boolean follow() {
        Sources sources = watcher.latest();
        if (followed == null || sources.beganNanos() != followed.beganNanos()) {
            followed = sources;
            closeWhatHasGone(sources);
            openWhatIsDue(sources);
        }
        return !assigned.isEmpty();
    }

    /**
     * Reads what there is, up to a bound, and tells whether more is waiting. The consumer fetches ahead, so after a pause
     * what it has is old, and it is asked once more.
     */
    public boolean fetch(Duration timeout) {
        Set<TopicPartition> read = new HashSet<>();
        int records = 0;
        long bytes = 0;
        for (int shortPolls = 0; shortPolls < 2 && !assigned.isEmpty(); ) {
            ConsumerRecords<byte[], byte[]> polled = poll(records == 0 ? timeout : SECOND_LOOK);
            read.addAll(polled.partitions());
            records += polled.count();
            for (ConsumerRecord<byte[], byte[]> record : polled) {
                bytes += KafkaTypes.sizeOf(record);
            }
            if (records >= MAX_FETCH_RECORDS || bytes >= MAX_FETCH_BYTES) {
                return true;
            }
            shortPolls += polled.isEmpty() ? 2 : polled.count() < BoundedConsumer.MAX_POLL_RECORDS ? 1 : 0;
        }
        // The marker of a transaction is lag too.
        return read.stream()
                .filter(assigned::contains)
                .anyMatch(partition -> consumer.currentLag(partition).orElse(0) > 1);
    }

    private ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        try {
            ConsumerRecords<byte[], byte[]> polled = consumer.poll(timeout);
            polled.nextOffsets().forEach((partition, next) -> {
                if (isOfOpenedTopic(partition)) {
                    feedOf(partition).deliver(polled.records(partition), next.offset(), isLastReady(partition));
                    watcher.troubles().remove(partition);
                } else {
                    reopen(Set.of(partition));
                }
            });
            unannounced.removeIf(partition -> !assigned.contains(partition) || tryAnnounce(partition));
            return polled;
        } catch (OffsetOutOfRangeException e) {
            if (e instanceof LogTruncationException truncation) {
                truncation
                        .divergentOffsets()
                        .forEach((partition, offset) -> feedOf(partition).truncatedAt(offset.offset()));
            }
            reopen(e.partitions());
        } catch (TopicAuthorizationException e) {
            putAside(
                    partition -> e.unauthorizedTopics().contains(partition.topic()),
                    partition -> SourceWatcher.denied(partition.topic()));
        } catch (KafkaException e) {
            // Kafka names a damaged partition only in its message.
            List<String> words = List.of(String.valueOf(e.getMessage()).split("[.:,]?( |$)", -1));
            Predicate<TopicPartition> named = partition -> words.contains(partition.toString());
            if (assigned.stream().noneMatch(named)) {
                throw e;
            }
            putAside(
                    named,
                    partition -> partition + " cannot be read: "
                            + Futures.describe(Objects.requireNonNullElse(e.getCause(), e)));
        }
        return ConsumerRecords.empty();
    }

    /** Takes the records and signals that are ready, by task. */
    public Map<Integer, List<ConsumerRecord<byte[], byte[]>>> take() {
        Map<Integer, List<ConsumerRecord<byte[], byte[]>>> taken = Map.copyOf(ready);
        ready.clear();
        return taken;
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }

    private void closeWhatHasGone(Sources sources) {
        feeds.forEach((partition, feed) -> {
            SourceTopic topic = sources.topics().get(partition.topic());
            feed.see(topic, sources.deleted().contains(partition.topic()));
            if (topic == null || (feed.isOpen() && !feed.reads(topic.id()))) {
                feed.close(sources.beganNanos() - 1);
                watcher.troubles().remove(partition);
            }
        });
        assignOpenFeeds();
    }

    private void openWhatIsDue(Sources sources) {
        Map<TopicPartition, Long> opened = new HashMap<>();
        sources.topics()
                .values()
                .forEach(topic -> topic.offsets().forEach((number, offsets) -> {
                    TopicPartition partition = new TopicPartition(topic.name(), number);
                    int task = taskOf.applyAsInt(partition);
                    Attached attached = tasks.get(task);
                    if (attached != null) {
                        PartitionFeed feed = feeds.computeIfAbsent(
                                partition,
                                unused -> new PartitionFeed(
                                        partition,
                                        attached.task().positionIn(partition).orElse(null),
                                        attached.atNanos(),
                                        record -> ready.computeIfAbsent(task, none -> new ArrayList<>())
                                                .add(record)));
                        if (!feed.isOpen() && feed.mayOpenAt(sources.beganNanos())) {
                            feed.see(topic, false);
                            opened.put(partition, feed.open(topic.id(), offsets));
                        } else if (feed.isOpen()
                                && consumer.currentLag(partition).equals(OptionalLong.of(0))) {
                            watcher.troubles().remove(partition);
                        }
                    }
                }));
        assignOpenFeeds();
        opened.forEach(consumer::seek);
        unannounced.addAll(opened.keySet());
    }

    private boolean isLastReady(TopicPartition partition) {
        List<ConsumerRecord<byte[], byte[]>> given = ready.get(taskOf.applyAsInt(partition));
        ConsumerRecord<byte[], byte[]> last = given == null ? null : given.get(given.size() - 1);
        return last != null
                && last.partition() == partition.partition()
                && last.topic().equals(partition.topic());
    }

    private boolean tryAnnounce(TopicPartition partition) {
        boolean confirmed = isOfOpenedTopic(partition);
        if (confirmed) {
            feedOf(partition).announce();
        }
        return confirmed;
    }

    /** A consumer keeps its position when a topic is made anew, and would pass over the first records of the new one. */
    private boolean isOfOpenedTopic(TopicPartition partition) {
        PartitionFeed feed = feedOf(partition);
        return feed.reads(topicIds.apply(partition.topic())) || feed.reads(TopicId.NONE);
    }

    private void reopen(Set<TopicPartition> partitions) {
        partitions.forEach(partition -> feedOf(partition).close(System.nanoTime()));
        assignOpenFeeds();
        watcher.lookSoon();
    }

    private void putAside(Predicate<TopicPartition> which, Function<TopicPartition, String> why) {
        assigned.stream().filter(which).forEach(partition -> {
            feedOf(partition).close(System.nanoTime() + RETRY_AFTER.toNanos());
            String trouble = why.apply(partition);
            if (!watcher.troubles().containsValue(trouble)) {
                LOG.warn("{}", trouble);
            }
            watcher.troubles().put(partition, trouble);
        });
        assignOpenFeeds();
    }

    private void assignOpenFeeds() {
        Set<TopicPartition> open = feeds.entrySet().stream()
                .filter(feed -> feed.getValue().isOpen())
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
        if (!open.equals(assigned)) {
            assigned = open;
            consumer.assign(open);
        }
    }

    private PartitionFeed feedOf(TopicPartition partition) {
        return Objects.requireNonNull(feeds.get(partition));
    }
}

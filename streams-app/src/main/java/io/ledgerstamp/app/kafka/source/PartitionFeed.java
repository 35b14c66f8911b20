package io.ledgerstamp.app.kafka.source;

import io.ledgerstamp.evidence.internal.batch.TopicId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One source partition on its way to its task: what has been handed over, and what the task must be told. */
final class PartitionFeed {
    private static final Logger LOG = LoggerFactory.getLogger(PartitionFeed.class);

    private final TopicPartition partition;
    private final Consumer<ConsumerRecord<byte[], byte[]>> task;

    private @Nullable ReadPosition position;

    /** How the partition was found when it was opened, until the task has been told. */
    private final List<SourceSignal> opening = new ArrayList<>();

    private TopicId openedId = TopicId.NONE;
    private boolean open;
    private long notBeforeNanos;
    private long lastSeenEnd;

    /**
     * @param position null if the partition has no chain yet
     * @param notBeforeNanos only a look from after this time may open it
     */
    PartitionFeed(
            TopicPartition partition,
            @Nullable ReadPosition position,
            long notBeforeNanos,
            Consumer<ConsumerRecord<byte[], byte[]>> task) {
        this.partition = partition;
        this.position = position;
        this.notBeforeNanos = notBeforeNanos;
        this.task = task;
    }

    boolean isOpen() {
        return open;
    }

    /** Whether it is open, and reads the topic of this id. */
    boolean reads(TopicId id) {
        return open && openedId.equals(id);
    }

    boolean mayOpenAt(long nanos) {
        return nanos - notBeforeNanos > 0;
    }

    /** Returns the offset to read from. The task is told nothing until the consumer has seen the same topic id. */
    long open(TopicId id, SourceTopic.Offsets offsets) {
        boolean same = position != null && position.topicId().equals(id);
        long from = position == null ? offsets.began() : same ? position.next() : 0;
        // The group's offset was all that format 1 knew of the markers that it had passed.
        long passed = position != null && same && !position.exact()
                ? Math.max(from, Math.min(offsets.committed(), offsets.start()))
                : from;
        opening.clear();
        opening.add(new SourceSignal(partition, id, from, passed, false));
        if (offsets.start() > passed) {
            opening.add(new SourceSignal(partition, id, passed, offsets.start(), true));
        } else if (passed > offsets.end()) {
            LOG.warn("{} now ends at offset {}, though it was read up to {}", partition, offsets.end(), passed);
            opening.set(0, new SourceSignal(partition, id, offsets.end(), offsets.end(), false));
        }
        openedId = id;
        open = true;
        return opening.get(opening.size() - 1).to();
    }

    /** Stops reading until a look that begins after this time. */
    void close(long notBefore) {
        open = false;
        notBeforeNanos = notBefore;
    }

    /** The brokers have lost what lay from this offset on, and will give its offsets to other records. */
    void truncatedAt(long offset) {
        if (position != null && offset < position.next()) {
            position = new ReadPosition(position.topicId(), offset, true);
        }
    }

    /** Takes note of a look. A topic that has gone takes with it what was seen there and not read. */
    void see(@Nullable SourceTopic topic, boolean deleted) {
        if (position == null) {
            return;
        }
        if (topic != null && topic.id().equals(position.topicId())) {
            SourceTopic.Offsets offsets = topic.offsets().get(partition.partition());
            lastSeenEnd = offsets == null ? lastSeenEnd : offsets.stableEnd();
        } else if (topic != null || deleted) {
            if (lastSeenEnd > position.next()) {
                signal(new SourceSignal(partition, position.topicId(), position.next(), lastSeenEnd, true));
            }
            lastSeenEnd = 0;
        }
    }

    /** Tells the task how the partition was found, unless it knows. */
    void announce() {
        opening.forEach(this::signal);
        opening.clear();
    }

    /**
     * Hands over records, and says if the consumer has moved on past the last of them.
     *
     * @param goesOn whether the last that the task was given is from this partition too
     */
    void deliver(List<ConsumerRecord<byte[], byte[]>> records, long next, boolean goesOn) {
        announce();
        long from = Objects.requireNonNull(position).next();
        if (!records.isEmpty()) {
            if (!goesOn) {
                signal(new SourceSignal(partition, openedId, from, from, false));
            }
            records.forEach(task);
            from = records.get(records.size() - 1).offset() + 1;
            position = new ReadPosition(openedId, from, true);
        }
        if (next > from) {
            signal(new SourceSignal(partition, openedId, from, next, false));
        }
    }

    private void signal(SourceSignal signal) {
        task.accept(signal.asRecord());
        position = new ReadPosition(signal.topicId(), signal.to(), true);
    }
}

package io.ledgerstamp.app.kafka.streams;

import io.ledgerstamp.app.kafka.BoundedConsumer;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** A consumer that leaves a record in Kafka until the {@link InputGate} has prepared for it. */
class GatedConsumer extends BoundedConsumer {

    /** Paused by us, and to be resumed by us. What Kafka Streams has paused for its own reasons is never in here. */
    private final Set<TopicPartition> held = new HashSet<>();

    private final HeldRecords preparations;

    GatedConsumer(Map<String, Object> config, InputGate gate) {
        super(config);
        this.preparations = new HeldRecords(gate);
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {

        holdOrRelease();
        ConsumerRecords<byte[], byte[]> polled = super.poll(timeout);

        Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> records = new HashMap<>();
        Map<TopicPartition, OffsetAndMetadata> nextOffsets = new HashMap<>(polled.nextOffsets());
        for (TopicPartition partition : polled.partitions()) {
            List<ConsumerRecord<byte[], byte[]>> all = polled.records(partition);
            int ready = preparations.countReady(partition, all);
            if (ready < all.size()) {
                OffsetAndMetadata firstHeld =
                        new OffsetAndMetadata(all.get(ready).offset());
                seek(partition, firstHeld);
                // Our caller goes on from this offset once it has processed all that we gave it.
                nextOffsets.put(partition, firstHeld);
            }
            if (ready > 0) {
                records.put(partition, all.subList(0, ready));
            }
        }
        return new ConsumerRecords<>(records, nextOffsets);
    }

    @Override
    public void pause(Collection<TopicPartition> partitions) {
        held.removeAll(new HashSet<>(partitions));
        super.pause(partitions);
    }

    /** Whether the partition is to stay unread, whatever the gate says. */
    boolean holds(TopicPartition partition) {
        return false;
    }

    private void holdOrRelease() {
        Set<TopicPartition> assigned = assignment();
        held.retainAll(assigned);
        preparations.retain(assigned);
        Set<TopicPartition> paused = paused();
        for (TopicPartition partition : assigned) {
            boolean wanted = preparations.isUnderWay(partition) || holds(partition);
            if (wanted && !paused.contains(partition)) {
                held.add(partition);
                super.pause(List.of(partition));
            } else if (!wanted && held.remove(partition)) {
                resume(List.of(partition));
            }
        }
    }
}

package io.ledgerstamp.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.ledgerstamp.app.config.KafkaClients;
import io.ledgerstamp.app.config.RegistrySettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.ksi.HashAlgorithm;
import io.ledgerstamp.ksi.Imprint;
import io.ledgerstamp.ksi.KsiSignature;
import io.ledgerstamp.ksi.Policy;
import io.ledgerstamp.ksi.VerificationContext;
import io.ledgerstamp.schemas.AvroDeserializer;
import io.ledgerstamp.schemas.Stamp;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;

/** Counts the committed records of the output topics, and verifies a sample of the stamps. */
final class Outputs implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(50);
    private static final Duration MAX_SILENCE = Duration.ofMinutes(2);
    private static final int VERIFY_ONE_IN = 1_000;

    private final Map<String, Long> counts = new HashMap<>();
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final AvroDeserializer<Stamp> stamps;
    private final String stampsTopic;

    Outputs(Settings settings, Set<String> topics) {
        stampsTopic = TopicNames.of(settings).stamps();
        stamps = AvroDeserializer.of(Stamp.class, RegistrySettings.client(settings));
        consumer = new KafkaConsumer<>(KafkaClients.consumer(settings));
        consumer.assign(topics.stream()
                .flatMap(topic -> consumer.partitionsFor(topic).stream())
                .map(partition -> new TopicPartition(partition.topic(), partition.partition()))
                .toList());
    }

    /** Reads until each topic has had so many records. The listener gets the key of each stamp. */
    void await(Map<String, Long> expected, Subject subject, Consumer<String> listener) {
        long lastRecordNanos = System.nanoTime();
        while (expected.entrySet().stream().anyMatch(each -> countOf(each.getKey()) < each.getValue())) {
            subject.requireAlive();
            if (read(listener) > 0) {
                lastRecordNanos = System.nanoTime();
            }
            if (System.nanoTime() - lastRecordNanos > MAX_SILENCE.toNanos() || exceeds(expected)) {
                throw wrongCounts(expected);
            }
        }
    }

    /** Reads to the end of the topics, which must then have had just so many records. */
    void requireExactly(Map<String, Long> expected) {
        Map<TopicPartition, Long> ends = consumer.endOffsets(List.copyOf(consumer.assignment()));
        while (ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
            read(key -> {});
        }
        if (expected.entrySet().stream().anyMatch(each -> countOf(each.getKey()) != each.getValue())) {
            throw wrongCounts(expected);
        }
    }

    @Override
    public void close() {
        consumer.close();
    }

    private int read(Consumer<String> listener) {
        int read = 0;
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
            read++;
            long count = counts.merge(record.topic(), 1L, Long::sum);
            if (record.topic().equals(stampsTopic)) {
                listener.accept(new String(record.key(), US_ASCII));
                if (count % VERIFY_ONE_IN == 1) {
                    verify(stamps.decode(record.value()));
                }
            }
        }
        return read;
    }

    private static void verify(Stamp stamp) {
        Imprint document = Imprint.of(HashAlgorithm.SHA_256, Utils.toArray(stamp.getDocumentSha256()));
        KsiSignature.parseUnverified(Utils.toArray(stamp.getSignature()))
                .verify(Policy.INTERNAL, VerificationContext.empty().withDocumentHash(document))
                .requireOk();
    }

    private boolean exceeds(Map<String, Long> expected) {
        return expected.entrySet().stream().anyMatch(each -> countOf(each.getKey()) > each.getValue());
    }

    private long countOf(String topic) {
        return counts.getOrDefault(topic, 0L);
    }

    private IllegalStateException wrongCounts(Map<String, Long> expected) {
        return new IllegalStateException("the outputs hold " + counts + ", and should hold " + expected);
    }
}

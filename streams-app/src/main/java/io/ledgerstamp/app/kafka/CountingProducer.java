package io.ledgerstamp.app.kafka;

import io.ledgerstamp.app.config.Settings;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Writes without waiting, and counts what Kafka acknowledges. Once a write has failed, every method throws. */
public final class CountingProducer implements AutoCloseable {
    private static final Duration CLOSE_LIMIT = Duration.ofSeconds(5);

    private final Producer<byte[], byte[]> producer;
    private final Function<Throwable, RuntimeException> explanation;
    private final AtomicLong acknowledged = new AtomicLong();
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    public CountingProducer(Settings settings, Function<Throwable, RuntimeException> explanation) {
        this.explanation = explanation;
        this.producer = KafkaClients.explained(settings, () -> new KafkaProducer<>(KafkaClients.producer(settings)));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the outcome.
    public void write(ProducerRecord<byte[], byte[]> record) {
        requireNoFailure();
        producer.send(record, (place, cause) -> {
            if (cause == null) {
                acknowledged.incrementAndGet();
            } else {
                failure.compareAndSet(null, cause);
            }
        });
    }

    /** Returns once Kafka has acknowledged all that was queued. */
    public void flush() {
        producer.flush();
        requireNoFailure();
    }

    public long acknowledged() {
        return acknowledged.get();
    }

    /** Waits only briefly for what is still queued; call {@link #flush} first. */
    @Override
    public void close() {
        producer.close(CLOSE_LIMIT);
    }

    private void requireNoFailure() {
        Exception cause = failure.get();
        if (cause != null) {
            throw explanation.apply(cause);
        }
    }
}

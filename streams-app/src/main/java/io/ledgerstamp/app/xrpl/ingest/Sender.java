package io.ledgerstamp.app.xrpl.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ledgerstamp.app.config.LedgerSettings;
import io.ledgerstamp.app.config.RegistrySettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.config.TopicSettings;
import io.ledgerstamp.app.kafka.CountingProducer;
import io.ledgerstamp.app.kafka.Topics;
import io.ledgerstamp.app.xrpl.intake.TransactionExaminer;
import io.ledgerstamp.ledger.Reason;
import io.ledgerstamp.ledger.input.FileListener;
import io.ledgerstamp.ledger.input.Reading;
import io.ledgerstamp.ledger.input.TransactionReader;
import java.io.IOException;
import java.io.InputStream;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Writes to the input topic, a record for each item. It judges no signature: that is the application's job. Any
 * method throws what {@link Envelopes#explain} gives once a write has failed.
 */
public final class Sender implements AutoCloseable {

    private final String topic;
    private final int maxValueBytes;
    private final TransactionReader reader;
    private final Envelopes envelopes;
    private final CountingProducer producer;

    /** Creates the input topics if they are missing. */
    public Sender(Settings settings) {

        TopicNames names = TopicNames.of(settings);
        topic = names.raw();

        reader = new TransactionReader(LedgerSettings.definitions(settings));
        try (Topics topics = new Topics(settings)) {
            maxValueBytes = TopicSettings.maxValueBytes(topics.ensureInputs());
        }
        envelopes = new Envelopes(names, RegistrySettings.client(settings));
        producer = new CountingProducer(settings, failure -> Envelopes.explain(settings, failure));
    }

    /** Queues one transaction. */
    public void send(Reading.Found transaction) {
        producer.write(envelopes.record(transaction));
    }

    /**
     * Queues all that a file holds. An unreadable item is sent too, as text, so that it ends as a rejection.
     *
     * @param observer hears of each item once it is queued
     */
    public void sendFile(String name, InputStream file, FileListener observer) throws IOException {
        reader.readAll(file, new FileListener() {
            @Override
            public void found(long line, Reading.Found transaction) {
                ProducerRecord<byte[], byte[]> record = envelopes.record(transaction);
                if (record.value().length > maxValueBytes) {
                    String message = "the transaction and its metadata have " + record.value().length + " bytes; "
                            + TopicSettings.MAX_INPUT_BYTES + " is " + maxValueBytes;
                    refused(line, new Reading.Refused(Reason.TOO_LARGE, message), new byte[0]);
                } else {
                    writeFrom(line, record);
                    observer.found(line, transaction);
                }
            }

            @Override
            public void refused(long line, Reading.Refused refusal, byte[] text) {
                writeFrom(line, new ProducerRecord<>(topic, reader.refusedValue(refusal, text)));
                observer.refused(line, refusal, text);
            }

            @Override
            public void skipped(long line, String what) {
                observer.skipped(line, what);
            }

            private void writeFrom(long line, ProducerRecord<byte[], byte[]> record) {
                record.headers().add(TransactionExaminer.ORIGIN_HEADER, (name + ":" + line).getBytes(UTF_8));
                producer.write(record);
            }
        });
    }

    /** Returns once Kafka has acknowledged all that was queued. */
    public void flush() {
        producer.flush();
    }

    /** The records that Kafka has acknowledged, unreadable ones included. */
    public long sent() {
        return producer.acknowledged();
    }

    /** Waits only briefly for what is still queued; call {@link #flush} first. */
    @Override
    public void close() {
        producer.close();
    }
}

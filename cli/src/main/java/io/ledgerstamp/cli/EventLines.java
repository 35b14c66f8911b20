package io.ledgerstamp.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ledgerstamp.app.config.EventTopics;
import io.ledgerstamp.app.config.InternalNames;
import io.ledgerstamp.app.config.Parsers;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.kafka.CountingProducer;
import io.ledgerstamp.app.kafka.KafkaClients;
import io.ledgerstamp.app.kafka.Topics;
import io.ledgerstamp.cli.frame.CommandFailure;
import io.ledgerstamp.cli.frame.Console;
import io.ledgerstamp.internal.TextLines;
import io.ledgerstamp.ledger.Reason;
import io.ledgerstamp.ledger.input.Reading;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.Arrays;
import java.util.function.ObjLongConsumer;
import java.util.zip.GZIPInputStream;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Writes each line of text to a topic of the user's, as the value of an event with no key. */
final class EventLines implements AutoCloseable {
    /** What a topic of Kafka's default size takes. */
    private static final int MAX_BYTES = 1_000_000;

    private static final byte[] GZIP = {0x1F, (byte) 0x8B};

    private final String topic;
    private final CountingProducer producer;

    EventLines(Settings settings, String topic, Console console) {
        try {
            Parsers.kafkaName(topic);
        } catch (IllegalArgumentException e) {
            throw CommandFailure.usage("--topic: " + e.getMessage() + ", got \"" + topic + "\"");
        }
        if (EventTopics.isOwn(topic, TopicNames.of(settings), InternalNames.of(settings))) {
            throw CommandFailure.usage("--topic: " + topic + " is one of Ledgerstamp's own topics");
        }
        this.topic = topic;
        try (Topics topics = new Topics(settings)) {
            if (topics.ensureEvents(topic)) {
                console.note("Created topic " + topic + ", with one partition.");
            }
        }
        this.producer = new CountingProducer(settings, failure -> KafkaClients.explain(settings, failure));
    }

    /** Passes over blank lines, and returns whether there was another. A line that cannot be sent as it stands is refused. */
    boolean sendFile(InputStream file, ObjLongConsumer<Reading.Refused> refused) throws IOException {
        PushbackInputStream in = new PushbackInputStream(file, GZIP.length);
        byte[] start = in.readNBytes(GZIP.length);
        in.unread(start);
        TextLines lines = new TextLines(Arrays.equals(start, GZIP) ? new GZIPInputStream(in) : in, MAX_BYTES);
        boolean any = false;
        for (TextLines.Line line = lines.next(); line != null; line = lines.next()) {
            String text = line.text();
            any |= text == null || !text.isBlank();
            if (text == null || text.getBytes(UTF_8).length > MAX_BYTES) {
                refused.accept(
                        new Reading.Refused(Reason.TOO_LARGE, "the line has more than " + MAX_BYTES + " bytes"),
                        line.number());
            } else if (text.indexOf(0) >= 0) {
                // Some stretches of a binary file would pass for lines.
                refused.accept(
                        new Reading.Refused(Reason.UNREADABLE, "the file is not text, and is read no further"),
                        line.number());
                break;
            } else if (text.indexOf('\uFFFD') >= 0) {
                refused.accept(
                        new Reading.Refused(Reason.UNREADABLE, "the line is not text in UTF-8 or UTF-16"),
                        line.number());
            } else if (!text.isBlank()) {
                producer.write(new ProducerRecord<>(topic, text.getBytes(UTF_8)));
            }
        }
        return any;
    }

    void flush() {
        producer.flush();
    }

    long sent() {
        return producer.acknowledged();
    }

    @Override
    public void close() {
        producer.close();
    }
}

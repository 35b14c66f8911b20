package io.ledgerstamp.app.export;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ledgerstamp.app.batch.Outcome;
import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.history.Cursor;
import io.ledgerstamp.app.history.Scratch;
import io.ledgerstamp.app.history.TopicReader;
import io.ledgerstamp.app.history.TopicReader.Snapshot;
import io.ledgerstamp.ledger.Hash256;
import io.ledgerstamp.schemas.AvroDeserializer;
import io.ledgerstamp.schemas.MalformedRecordException;
import io.ledgerstamp.schemas.PlainJson;
import io.ledgerstamp.schemas.RegistryException;
import io.ledgerstamp.schemas.Rejection;
import io.ledgerstamp.schemas.SchemaRegistry;
import io.ledgerstamp.schemas.Source;
import java.io.IOException;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * The refused records of an export. The signed manifests say which they are. The rejected topic, which expires and
 * which nobody signs, only adds their messages and bytes.
 */
final class Rejections {
    private final Listing listing;
    private final Tally tally;

    Rejections(EvidenceFolder folder, Scratch scratch, Tally tally) throws IOException {
        this.listing = new Listing(folder, EvidenceNames.REJECTIONS, List.of("reason", "hash"), scratch);
        this.tally = tally;
    }

    void add(Source source, Outcome.Rejected outcome) {
        byte[] hash = outcome.transactionHash();
        ObjectNode line = JsonNodeFactory.instance.objectNode();
        line.set("source", PlainJson.toTree(source));
        line.put("reason", outcome.reason())
                .put("hash", hash == null ? null : Hash256.of(hash).toString());
        listing.putIfAbsent(line);
        tally.rejections++;
    }

    void addDetails(TopicReader reader, String topic, SchemaRegistry registry) {
        if (tally.rejections == 0) {
            return;
        }
        try {
            reader.snapshot(topic)
                    .ifPresent(found -> read(reader, found, AvroDeserializer.of(Rejection.class, registry)));
        } catch (SettingException denied) {
            tally.listener.problem("rejected.jsonl has reason codes but no messages: " + denied.getMessage());
        }
    }

    void write() {
        listing.write();
    }

    private void read(TopicReader reader, Snapshot topic, AvroDeserializer<Rejection> decoder) {
        topic.partitions().forEach((partition, span) -> {
            Cursor cursor = reader.open(topic.name(), partition, span);
            for (var record = cursor.next(); record != null; record = cursor.next()) {
                if (record.value() != null) {
                    take(record, decoder);
                }
            }
        });
    }

    private void take(ConsumerRecord<byte[], byte[]> record, AvroDeserializer<Rejection> decoder) {
        try {
            ObjectNode line = PlainJson.toTree(decoder.decode(record.value()));
            if (listing.has(line)) {
                listing.put(line);
            }
        } catch (MalformedRecordException | RegistryException e) {
            if (e instanceof RegistryException lookup && !lookup.isDefinite()) {
                throw e;
            }
            tally.listener.problem("skipped offset %d of %s partition %d, which is not a rejection: %s"
                    .formatted(record.offset(), record.topic(), record.partition(), e.getMessage()));
        }
    }
}

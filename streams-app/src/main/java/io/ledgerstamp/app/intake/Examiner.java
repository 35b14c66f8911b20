package io.ledgerstamp.app.intake;

import io.ledgerstamp.app.batch.ManifestEntry;
import io.ledgerstamp.app.batch.Outcome;
import io.ledgerstamp.app.batch.RecordDigests;
import io.ledgerstamp.schemas.Source;
import org.apache.kafka.streams.processor.api.Record;

/** Decides a source record's outcome. It is a pure function of the record, and threads may share one. */
@FunctionalInterface
public interface Examiner {
    /** Takes any record, and stamps its value as it is. A tombstone is stamped as a document of no bytes. */
    Examiner EVENTS = (source, record) -> {
        RecordDigests digests = RecordDigests.of(record.key(), record.value(), record.headers());
        return new Examined.Event(ManifestEntry.of(
                source.getOffset(), record.timestamp(), digests, new Outcome.Stamped(digests.value(), null)));
    };

    Examined examine(Source source, Record<byte[], byte[]> record);
}

package io.ledgerstamp.app.xrpl;

import io.ledgerstamp.app.kafka.TopicReader;
import io.ledgerstamp.app.xrpl.intake.TransactionDecoder;
import io.ledgerstamp.app.xrpl.intake.TransactionExaminer;
import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import io.ledgerstamp.evidence.internal.batch.SourceRecord;
import io.ledgerstamp.evidence.internal.check.RecordCursor;
import io.ledgerstamp.evidence.internal.check.Span;
import io.ledgerstamp.evidence.internal.check.TopicSnapshot;
import io.ledgerstamp.ledger.Metadata;
import io.ledgerstamp.ledger.input.Reading;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds a transaction in the ledger input topic by its place in the ledger. No store has that, so it bisects each
 * partition by ledger index. For input that is out of order, it then reads the newest records.
 */
record CtidSearch(TopicReader reader, TransactionDecoder decoder, long ledger, long index) {
    private static final int NEAR = 32;
    private static final int MAX_RECORDS = 5_000;

    Optional<RecordPlace> in(TopicSnapshot topic) {
        return Stream.of(true, false)
                .flatMap(ordered -> topic.partitions().keySet().stream().flatMap(partition -> {
                    Span span = topic.span(partition);
                    long start = ordered
                            ? startIn(topic.name(), partition, span)
                            : Math.max(span.start(), span.end() - MAX_RECORDS);
                    return scan(
                            topic.name(),
                            partition,
                            new Span(start, Math.min(span.end(), start + MAX_RECORDS)),
                            ordered)
                            .stream();
                }))
                .findFirst();
    }

    private long startIn(String topic, int partition, Span span) {
        return span.bisect(NEAR, (from, to) -> {
            RecordCursor records = reader.open(topic, partition, new Span(from, Math.min(to, from + NEAR)));
            return Stream.generate(records::next)
                    .takeWhile(Objects::nonNull)
                    .flatMap(record -> decoder.decode(record.value()) instanceof Reading.Found found
                            ? Stream.ofNullable(found.ledgerIndex())
                            : Stream.empty())
                    .findFirst()
                    .filter(first -> first < ledger)
                    .isPresent();
        });
    }

    private Optional<RecordPlace> scan(String topic, int partition, Span span, boolean ordered) {
        RecordCursor records = reader.open(topic, partition, span);
        for (SourceRecord record = records.next(); record != null; record = records.next()) {
            if (decoder.decode(record.value()) instanceof Reading.Found found && found.ledgerIndex() != null) {
                Metadata metadata = found.ledgerIndex() == ledger ? TransactionExaminer.metadataIn(found) : null;
                if (metadata != null && metadata.transactionIndex() == index) {
                    return Optional.of(new RecordPlace(topic, partition, record.offset()));
                }
                if (ordered && found.ledgerIndex() > ledger) {
                    break;
                }
            }
        }
        return Optional.empty();
    }
}

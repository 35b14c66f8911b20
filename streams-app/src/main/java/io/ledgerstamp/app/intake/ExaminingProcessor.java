package io.ledgerstamp.app.intake;

import io.ledgerstamp.app.stamping.Batchable;
import io.ledgerstamp.schemas.Source;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/** The first node after a source topic. The record's key and headers end here, as digests. */
public final class ExaminingProcessor extends ContextualProcessor<byte[], byte[], Void, Batchable> {
    private final Examiner examiner;

    public ExaminingProcessor(Examiner examiner) {
        this.examiner = examiner;
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        RecordMetadata place = context().recordMetadata().orElseThrow();
        Examined examined = examiner.examine(new Source(place.topic(), place.partition(), place.offset()), record);
        context().forward(new Record<Void, Batchable>(null, examined, record.timestamp()));
    }
}

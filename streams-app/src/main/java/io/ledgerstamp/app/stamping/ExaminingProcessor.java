package io.ledgerstamp.app.stamping;

import io.ledgerstamp.app.kafka.KafkaTypes;
import io.ledgerstamp.app.kafka.source.SourceSignal;
import io.ledgerstamp.app.kafka.streams.RecordRun;
import io.ledgerstamp.schemas.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;

/** The first node after a source topic. The record's key and headers end here, as digests. */
final class ExaminingProcessor extends ContextualProcessor<byte[], byte[], Void, BatchInput> {
    private final Examiner examiner;

    ExaminingProcessor(Examiner examiner) {
        this.examiner = examiner;
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        Consumer<BatchInput> next =
                input -> context().forward(new Record<Void, BatchInput>(null, input, record.timestamp()));
        List<Batchable> examined = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> each : RecordRun.in(record, context())) {
            SourceSignal signal = each.value() == null ? SourceSignal.in(each.headers()) : null;
            if (signal == null) {
                examined.add(examiner.examine(
                        new Source(each.topic(), each.partition(), each.offset()), KafkaTypes.record(each)));
                continue;
            }
            if (!examined.isEmpty()) {
                next.accept(new BatchInput.Run(examined));
                examined = new ArrayList<>();
            }
            next.accept(new BatchInput.Signal(signal));
        }
        if (!examined.isEmpty()) {
            next.accept(new BatchInput.Run(examined));
        }
    }
}

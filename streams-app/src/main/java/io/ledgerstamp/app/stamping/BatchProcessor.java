package io.ledgerstamp.app.stamping;

import io.ledgerstamp.app.kafka.query.RunningStores;
import io.ledgerstamp.app.kafka.source.SourceReader;
import io.ledgerstamp.app.kafka.streams.TaskConsumer;
import io.ledgerstamp.evidence.internal.batch.TopicId;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Connects a task's {@link Chains} to the stores, the source reader, the wall clock and the nodes that follow. */
final class BatchProcessor implements Processor<Void, BatchInput, String, BatchOutput> {

    private static final Duration UPKEEP_TICK = Duration.ofMillis(200);

    private final @Nullable String ledgerTopic;
    private final StampingContext stamping;
    private final RunningStores runningStores;
    private @Nullable Chains chains;
    private Runnable closing = () -> {};

    /** A task of the ledger topic has the chain of its own partition. Without one, it has any of the event topics'. */
    BatchProcessor(@Nullable String ledgerTopic, StampingContext stamping, RunningStores runningStores) {
        this.ledgerTopic = ledgerTopic;
        this.stamping = stamping;
        this.runningStores = runningStores;
    }

    /** Kafka calls this again on the same object when it revives a task, so nothing here outlives {@link #close}. */
    @Override
    public void init(ProcessorContext<String, BatchOutput> context) {
        int task = context.taskId().partition();
        KeyValueStore<Bytes, byte[]> batches = context.getStateStore(StampLookup.BATCHES);
        List<TopicPartition> stored = ledgerTopic == null
                ? StoreKeys.eventChainsIn(batches)
                : batches.get(StoreKeys.ONLY_CHAIN.head()) == null
                        ? List.of()
                        : List.of(new TopicPartition(ledgerTopic, task));
        Chains started = new Chains(stored, (source, topicId) -> open(context, source, topicId));
        chains = started;
        TaskConsumer.tickAndCommit(context, started::sign);
        context.schedule(UPKEEP_TICK, PunctuationType.WALL_CLOCK_TIME, started::extendAndDrop);
        SourceReader sources = TaskConsumer.ofThisThread().sources();
        sources.attach(task, started);
        // Every query names the store of batches, so this lease covers its reads of the hashes too.
        RunningStores.Lease lease = runningStores.open(StampLookup.BATCHES, task, null);
        closing = () -> {
            lease.close();
            started.close();
            sources.detach(task);
        };
    }

    @Override
    public void process(Record<Void, BatchInput> record) {
        Objects.requireNonNull(chains, "the processor is not initialized").accept(record.value());
    }

    @Override
    public void close() {
        if (chains != null) {
            chains = null;
            closing.run();
        }
    }

    private Chain open(ProcessorContext<String, BatchOutput> context, TopicPartition source, TopicId topicId) {
        BatchStore store = new BatchStore(
                context.getStateStore(StampLookup.BATCHES),
                ledgerTopic == null ? null : context.getStateStore(StampLookup.HASHES),
                ledgerTopic == null ? StoreKeys.ofEvents(source) : StoreKeys.ONLY_CHAIN,
                ChainHead.start(source.topic(), topicId, source.partition()));
        // A new record for each output: the source's headers must not travel on, and its timestamp, which may be years
        // old, would make the output expire at once.
        return new Chain(stamping, store, context::currentSystemTimeMs, (key, output) -> {
            context.forward(new Record<>(key, output, context.currentSystemTimeMs()));
            if (output instanceof BatchOutput.OfBatch) {
                TaskConsumer.ofThisThread().commitSoon();
            }
        });
    }
}

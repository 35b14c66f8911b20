package io.ledgerstamp.app.audit;

import io.ledgerstamp.app.config.LedgerSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.kafka.OwnValues;
import io.ledgerstamp.app.kafka.RegistryOnDemand;
import io.ledgerstamp.app.kafka.TopicReader;
import io.ledgerstamp.app.xrpl.proof.AcceptanceProofs;
import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import io.ledgerstamp.evidence.internal.check.ProgressListener;
import io.ledgerstamp.evidence.internal.check.Scratch;
import io.ledgerstamp.evidence.internal.check.StampedDocuments;
import io.ledgerstamp.evidence.internal.check.TopicSnapshot;
import io.ledgerstamp.ledger.Definitions;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Reads back what a deployment has stamped: its batch topic, and the documents in its source topics. */
public final class StampedTopics implements AutoCloseable {

    private final Settings settings;
    private final Definitions definitions;
    private final RegistryOnDemand registry;
    private final TopicReader reader;
    private final InputSchemas inputs;
    private final EnvelopeOpener envelopes;
    private final AcceptanceProofs proofs;

    public StampedTopics(Settings settings) {
        this.settings = settings;
        definitions = LedgerSettings.definitions(settings);
        registry = new RegistryOnDemand(settings);
        inputs = new InputSchemas(registry);
        envelopes = new EnvelopeOpener(definitions, registry);
        proofs = new AcceptanceProofs(settings, inputs::writerOf);
        reader = new TopicReader(settings);
    }

    public TopicReader reader() {
        return reader;
    }

    /** It has a reader of its own, so it may be asked in the middle of a reading. */
    public AcceptanceProofs proofs() {
        return proofs;
    }

    RegistryOnDemand registry() {
        return registry;
    }

    StampedDocuments documents() {
        return new StampedDocuments(List.of(definitions), LedgerSettings.checker(settings, definitions), envelopes);
    }

    /** What the {@link #documents} could not check so far, for want of the registry. */
    List<String> notices() {
        return envelopes.notices();
    }

    /** Our own schema for an input value that has its layout, whatever the id. For any other it asks the registry. */
    public Function<byte[], Optional<Schema>> writerSchemas() {
        return inputs::writerOf;
    }

    public BatchTopics batches(Scratch scratch, ProgressListener progress) {
        return new BatchTopics(settings, reader, registry, scratch, progress);
    }

    /** Hears of a record of an output topic. */
    public interface OutputReceiver<T> {
        void accept(RecordPlace place, byte @Nullable [] key, T value);
    }

    /** Reads an output topic. A value that is not of the type goes to the last receiver, with the reason. */
    public <T extends SpecificRecord> void readOutput(
            TopicSnapshot topic,
            Class<T> type,
            ProgressListener progress,
            OutputReceiver<T> receiver,
            BiConsumer<RecordPlace, String> unreadable) {
        read(topic, new OwnValues<>(type, registry)::decode, progress, receiver, unreadable);
    }

    /** Reads an output topic as its consumers do, and returns how many values had to be read with no registry. */
    <T extends SpecificRecord> long readAsConsumer(
            TopicSnapshot topic,
            Class<T> type,
            ProgressListener progress,
            OutputReceiver<T> receiver,
            BiConsumer<RecordPlace, String> unreadable) {
        OwnValues<T> values = new OwnValues<>(type, registry);
        read(topic, values::decodeAsConsumer, progress, receiver, unreadable);
        return values.unconfirmed();
    }

    private <T> void read(
            TopicSnapshot topic,
            BiFunction<byte[], Consumer<String>, Optional<T>> decoder,
            ProgressListener progress,
            OutputReceiver<T> receiver,
            BiConsumer<RecordPlace, String> unreadable) {
        reader.forEach(topic, progress, (place, record) -> {
            if (record.value() == null) {
                unreadable.accept(place, "it has no value");
            } else {
                decoder.apply(record.value(), why -> unreadable.accept(place, why))
                        .ifPresent(value -> receiver.accept(place, record.key(), value));
            }
        });
    }

    @Override
    public void close() {
        proofs.close();
        reader.close();
    }
}

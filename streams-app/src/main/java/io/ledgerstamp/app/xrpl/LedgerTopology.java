package io.ledgerstamp.app.xrpl;

import io.ledgerstamp.app.config.IndexSettings;
import io.ledgerstamp.app.config.LedgerSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.kafka.Changelogs;
import io.ledgerstamp.app.kafka.Deployment;
import io.ledgerstamp.app.kafka.KafkaTypes;
import io.ledgerstamp.app.kafka.query.RunningStores;
import io.ledgerstamp.app.stamping.BatchOutput;
import io.ledgerstamp.app.stamping.StampingTopology;
import io.ledgerstamp.app.xrpl.analytics.TransactionMapper;
import io.ledgerstamp.app.xrpl.index.IndexFormats;
import io.ledgerstamp.app.xrpl.index.IndexTopology;
import io.ledgerstamp.app.xrpl.index.LedgerChanges;
import io.ledgerstamp.app.xrpl.intake.Examined;
import io.ledgerstamp.app.xrpl.intake.RejectionFactory;
import io.ledgerstamp.app.xrpl.intake.TransactionExaminer;
import io.ledgerstamp.app.xrpl.proof.Acceptance;
import io.ledgerstamp.app.xrpl.proof.AcceptanceProofs;
import io.ledgerstamp.evidence.internal.batch.SourceRecord;
import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.Metadata;
import io.ledgerstamp.ledger.input.Reading;
import io.ledgerstamp.ledger.internal.ObjectOwners;
import io.ledgerstamp.schemas.KeyletChange;
import io.ledgerstamp.schemas.RecordEncoder;
import io.ledgerstamp.schemas.Rejection;
import io.ledgerstamp.schemas.Source;
import io.ledgerstamp.schemas.Transaction;
import io.micrometer.core.instrument.Counter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.jspecify.annotations.Nullable;

/** The ledger pipeline: stamping, and beside it the rejections, the analytics records and the keylet index. */
public final class LedgerTopology {
    /** The encoders of the ledger pipeline's own outputs; null for one that is switched off. */
    public record Encoders(
            RecordEncoder<Rejection> rejected,
            @Nullable RecordEncoder<Transaction> transactions,
            @Nullable RecordEncoder<KeyletChange> keylets) {}

    private final Settings settings;
    private final TopicNames topics;
    private final Function<byte[], Optional<Schema>> writerSchemas;
    private final RejectionFactory rejections;
    private final TransactionExaminer examiner;
    private final AcceptanceProofs proofs;
    private final TransactionMapper mapper;
    private final ObjectOwners owners;

    /** Reads every setting that the pipeline depends on, so a wrong one shows before anything has started. */
    public LedgerTopology(
            Settings settings, Function<byte[], Optional<Schema>> writerSchemas, AcceptanceProofs proofs) {
        this.proofs = proofs;
        this.settings = settings;
        this.topics = TopicNames.of(settings);
        this.writerSchemas = writerSchemas;
        Definitions definitions = LedgerSettings.definitions(settings);
        this.owners = new ObjectOwners(definitions);
        this.rejections = RejectionFactory.of(settings);
        this.examiner = new TransactionExaminer(settings, definitions, writerSchemas);
        this.mapper = TransactionMapper.of(settings, definitions);
    }

    public static Changelogs changelogs(Deployment deployment) {
        Settings settings = deployment.settings();
        List<Changelogs.Store> stores = new ArrayList<>(StampingTopology.ledgerStores(TopicNames.of(settings)));
        if (settings.get(IndexSettings.ENABLED)) {
            stores.addAll(IndexTopology.stores(settings));
        }
        return new Changelogs(deployment, deployment.names().ledgerGroup(), stores);
    }

    public Topology build(StampingTopology stamping, Encoders encoders, RunningStores runningStores) {
        StreamsBuilder builder = new StreamsBuilder();
        KStream<String, BatchOutput> outputs = stamping.attachLedger(builder, this::examine, runningStores);
        Counter refusedInLedger = Counter.builder("ledgerstamp.refused.in.ledger")
                .description("Transactions that our rules refuse, though a ledger is proven to have accepted them")
                .register(stamping.stamping().meters());
        admitted(outputs, Examined.Refused.class, "refused")
                .peek(
                        (key, refused) -> refusedInLedger.increment(refused.inLedger() == null ? 0 : 1),
                        Named.as("refused-count"))
                .map(
                        (key, refused) -> KeyValue.pair(
                                KafkaTypes.place(refused.rejection().getSource())
                                        .name(),
                                encoders.rejected().encode(refused.rejection())),
                        Named.as("rejected-encode"))
                .to(topics.rejected(), sink("rejected-out"));

        KStream<String, Examined.Accepted> accepted = admitted(outputs, Examined.Accepted.class, "accepted");
        RecordEncoder<Transaction> transactions = encoders.transactions();
        if (transactions != null) {
            accepted.map((key, value) -> analyticsRecord(value, transactions), Named.as("decode-and-redact"))
                    .to(topics.transactions(), sink("transactions-out"));
        }

        RecordEncoder<KeyletChange> keylets = encoders.keylets();
        if (keylets != null) {
            IndexTopology.attach(
                    builder,
                    outputs.map(
                            (key, output) -> KeyValue.<Void, List<LedgerChanges>>pair(
                                    null,
                                    admittedIn(output, Examined.class).stream()
                                            .flatMap(record -> changes(record).stream())
                                            .toList()),
                            Named.as("keylets-of")),
                    settings,
                    indexFormats(keylets::encode, encoders.rejected()::encode),
                    runningStores);
        }
        return builder.build();
    }

    private KeyValue<String, byte[]> analyticsRecord(Examined.Accepted accepted, RecordEncoder<Transaction> encoder) {
        Transaction record = mapper.map(accepted);
        return KeyValue.pair(record.getHash(), encoder.encode(record));
    }

    /** Decides as the pipeline does. */
    public Examined examine(Source source, SourceRecord record) {
        Examined examined = examiner.examine(source, record);
        // This reads from Kafka, but only for what ingest has proven and our rules refuse.
        return examined instanceof Examined.Refused refused
                        && proofs.of(record).filter(Acceptance::isInLedger).isPresent()
                ? new Examined.Refused(
                        refused.entry(),
                        refused.rejection(),
                        proofs.transactionIn(record).orElseThrow(),
                        refused.count())
                : examined;
    }

    /** What the index gets of a record. */
    public Optional<LedgerChanges> changes(Examined examined) {
        if (examined instanceof Examined.Accepted accepted) {
            io.ledgerstamp.ledger.Transaction transaction = accepted.verdict().transaction();
            Metadata metadata = accepted.metadata();
            return Optional.of(
                    metadata == null
                            ? LedgerChanges.named(accepted.source(), transaction, accepted.input())
                            : LedgerChanges.of(
                                    accepted.source(),
                                    transaction.hash(),
                                    accepted.input(),
                                    metadata,
                                    owners.of(metadata, transaction.account()),
                                    accepted.count()));
        }
        Examined.Refused refused = (Examined.Refused) examined;
        Reading.Found found = refused.inLedger();
        Metadata metadata = found == null ? null : TransactionExaminer.metadataIn(found);
        return found == null || metadata == null
                ? Optional.empty()
                : Optional.of(LedgerChanges.of(
                        refused.rejection().getSource(),
                        io.ledgerstamp.ledger.Transaction.hashOf(found.blob()),
                        found,
                        metadata,
                        owners.of(metadata, null),
                        refused.count()));
    }

    public IndexFormats indexFormats(Function<KeyletChange, byte[]> keylets, Function<Rejection, byte[]> rejected) {
        return new IndexFormats(
                writerSchemas,
                keylets,
                (source, reason, message, value) ->
                        rejected.apply(rejections.of(source, reason, message, null, value)));
    }

    private static <T extends Examined> KStream<String, T> admitted(
            KStream<String, BatchOutput> outputs, Class<T> kind, String name) {
        return outputs.flatMapValues(output -> admittedIn(output, kind), Named.as(name));
    }

    private static <T extends Examined> List<T> admittedIn(BatchOutput output, Class<T> kind) {
        return output instanceof BatchOutput.Admitted admitted
                ? admitted.records().stream()
                        .filter(kind::isInstance)
                        .map(kind::cast)
                        .toList()
                : List.of();
    }

    private static Produced<String, byte[]> sink(String name) {
        return Produced.with(Serdes.String(), Serdes.ByteArray()).withName(name);
    }
}

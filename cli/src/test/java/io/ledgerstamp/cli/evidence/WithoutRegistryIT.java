package io.ledgerstamp.cli.evidence;

import static io.ledgerstamp.cli.evidence.Audits.assertClean;
import static io.ledgerstamp.cli.evidence.Audits.assertFindings;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.kafka.BatchRecords;
import io.ledgerstamp.app.xrpl.analytics.TransactionMapper;
import io.ledgerstamp.app.xrpl.intake.RejectionFactory;
import io.ledgerstamp.cli.Cli;
import io.ledgerstamp.evidence.internal.batch.ManifestEntry;
import io.ledgerstamp.evidence.internal.batch.Outcome;
import io.ledgerstamp.evidence.internal.batch.SignedBatch;
import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.Network;
import io.ledgerstamp.ledger.hook.Redactor;
import io.ledgerstamp.ledger.input.Reading;
import io.ledgerstamp.ledger.signing.TransactionChecker;
import io.ledgerstamp.ledger.signing.Verdict;
import io.ledgerstamp.sandbox.traffic.GeneratedTransaction;
import io.ledgerstamp.sandbox.traffic.Traffic;
import io.ledgerstamp.schemas.Batch;
import io.ledgerstamp.schemas.RawTransaction;
import io.ledgerstamp.schemas.Rejection;
import io.ledgerstamp.schemas.Source;
import io.ledgerstamp.schemas.Stamp;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecordBuilder;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Evidence is written with the test cluster's registry, and read after something has become of that. */
@Tag("slow")
class WithoutRegistryIT {
    private static final List<GeneratedTransaction> GOOD =
            Traffic.builder(Network.XRPL).seed(3).forgedShare(0).build().take(2);
    private static final Definitions XRPL = Definitions.of(Network.XRPL);

    private static final String BY_HASH = "found by its signed hash alone";
    private static final String UNCONFIRMED = "whose schema id the registry did not confirm";

    private static Signer signer;

    enum Fate {
        REPLACED(200, "{'schema':'{\\'type\\':\\'record\\',\\'name\\':\\'Other\\',\\'fields\\':[]}'}"),
        EMPTY(404, "{'error_code':40403}"),
        FORBIDDING(403, "{}"),
        DOWN(503, "{}"),
        UNSET(0, "");

        final int status;
        final String body;

        Fate(int status, String body) {
            this.status = status;
            this.body = body.replace('\'', '"');
        }
    }

    private final Deployment deployment = new Deployment(signer.gateway);
    private final String raw = deployment.names.raw();
    private final AtomicInteger requests = new AtomicInteger();
    private HttpServer registry;

    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        signer = new Signer(folder);
    }

    @AfterAll
    static void stop() {
        signer.close();
    }

    @AfterEach
    void stopRegistry() {
        if (registry != null) {
            registry.stop(0);
        }
    }

    @ParameterizedTest
    @EnumSource
    void bothKindsOfTopicAreCleanAndTheAuditSaysWhatItCouldNotCheck(Fate fate, @TempDir Path out) throws Exception {
        stampLedgerTopic(envelope(GOOD.get(0).blob()));
        List<Event> events = Event.numbered(2);
        events.add(Event.of("framed", null).withValue(new byte[] {0, 0, 0, 0, 1, 2, 3}));
        String eventTopic = Deployment.topicWith(events);
        deployment.publish(signer.chain(eventTopic, Signer.entries(events), 3).get());
        befall(fate);

        for (String topic : List.of(raw, eventTopic)) {
            assertThat(assertClean(deployment.audit(topic)).path("matched").asInt())
                    .isEqualTo(3);
            assertSucceeds(deployment.export(out.resolve("pairs-" + topic), "--topic", topic));
            assertSucceeds(deployment.export(out.resolve(topic), "--topic", topic, "--complete"));
        }

        assertThat(deployment.audit(raw).out()).contains(BY_HASH);
        assertThat(out.resolve(raw).resolve("records.jsonl")).content().containsOnlyOnce("transaction_start");
        assertThat(out.resolve("pairs-" + raw).resolve("rejected.jsonl"))
                .content()
                .contains("the message");
        assertThat(assertClean(deployment.audit(raw, "--outputs")).toString())
                .contains(
                        ".transactions that were held against the batches: 2;", "schema could not be had", UNCONFIRMED)
                .doesNotContain("would write differently");
    }

    @Test
    void theDerivedColumnsOfAProducersOwnEnvelopeAreCheckedWhileTheRegistryHasItsSchema() throws Exception {
        stampLedgerTopic(envelope(new byte[1]));

        assertThat(assertClean(deployment.audit(raw, "--outputs")).toString())
                .contains(".transactions that were held against the batches: 2;")
                .doesNotContain("schema could not be had", BY_HASH, UNCONFIRMED, "would write differently");
    }

    @Test
    void aStampOfAnotherTransactionInTheEnvelopeIsAFindingOrElseANotice() throws Exception {
        Event record = envelope(GOOD.get(0).blob());
        write(raw, List.of(record));
        deployment.publish(signer.chain(raw, List.of(Signer.stamped(0, record, GOOD.get(0))), 1)
                .get());
        assertFindings(deployment.audit(raw), "changed 0");

        befall(Fate.UNSET);
        assertThat(deployment.audit(raw).out()).contains(BY_HASH);
    }

    @Test
    void aFalseVerdictOfBadSignatureIsNeverClean() throws Exception {
        Event record = envelope(new byte[1]);
        write(raw, List.of(record, record));
        List<ManifestEntry> entries = List.of(
                Signer.withOutcome(
                        Signer.entry(0, record),
                        new Outcome.Rejected("BAD_SIGNATURE", GOOD.get(1).hash().bytes())),
                Signer.withOutcome(Signer.entry(1, record), new Outcome.Rejected("BAD_SIGNATURE", null)));
        deployment.publish(signer.chain(raw, entries, 2).get());
        assertFindings(deployment.audit(raw), "wrong_verdict 0-1");

        befall(Fate.UNSET);
        assertFindings(deployment.audit(raw), "wrong_verdict 0", "unverified 1");
    }

    @Test
    void anOutputWhoseSchemaIdMakesConsumersReadOtherValuesIsFound() throws Exception {
        List<Event> events = Event.numbered(1);
        String topic = Deployment.topicWith(events);
        List<SignedBatch> chain = signer.chain(topic, Signer.entries(events), 1).get();
        deployment.publish(chain);
        List<Stamp> stamps = new ArrayList<>();
        chain.get(0).forEachStamp(entry -> true, stamp -> stamps.add(BatchRecords.toRecord(stamp)));
        Event honest = deployment.output(deployment.names.stamps(), topic + "-0-0", stamps.get(0));
        Schema swapped = new Schema.Parser()
                .parse(Stamp.getClassSchema()
                        .toString()
                        .replace("\"document_sha256\"", "\"swapped\"")
                        .replace("\"signature\"", "\"document_sha256\"")
                        .replace("\"swapped\"", "\"signature\""));
        byte[] value = honest.value().clone();
        ByteBuffer.wrap(value).putInt(1, Deployment.register(topic + "-swapped", swapped));
        write(deployment.names.stamps(), List.of(honest.withValue(value)));

        assertFindings(deployment.audit(topic, "--outputs"), "wrong_output 0");
    }

    @Test
    void junkOnTheBatchTopicIsFoundWithoutARegistryWhichIsTriedOnlyOnce() throws Exception {
        stampLedgerTopic(envelope(new byte[1]));
        deployment.publish("junk", new byte[] {0, 0x7F, 0, 0, 0, 1});
        deployment.publish("junk", new byte[] {0, 0x7F, 0, 0, 1, 1});
        befall(Fate.DOWN);

        assertFindings(deployment.audit(raw), "unreadable_batch 0", "unreadable_batch 1");
        assertThat(requests).as("one call and its three retries").hasValue(4);
    }

    @Test
    void aBatchOfALaterReleaseIsReadWithTheRegistrysSchema() throws Exception {
        List<Event> events = Event.numbered(2);
        String topic = Deployment.topicWith(events);
        SignedBatch signed =
                signer.chain(topic, Signer.entries(events), 2).get().get(0);
        Batch batch = BatchRecords.toRecord(signed);
        List<Schema.Field> fields = new ArrayList<>();
        batch.getSchema().getFields().forEach(field -> fields.add(new Schema.Field(field, field.schema())));
        fields.add(new Schema.Field("later", Schema.create(Schema.Type.INT)));
        GenericData.Record later =
                new GenericData.Record(Schema.createRecord("Batch", null, Batch.class.getPackageName(), false, fields));
        for (Schema.Field field : batch.getSchema().getFields()) {
            Object value = batch.get(field.pos());
            later.put(field.pos(), value instanceof Instant time ? time.toEpochMilli() : value);
        }
        later.put("later", 1);
        deployment.publish(BatchRecords.key(signed.manifest()), Deployment.framed(topic + "-later", later));

        assertThat(assertClean(deployment.audit(topic)).path("matched").asInt()).isEqualTo(2);
    }

    /** The second transaction under a producer's own schema, which has other bytes before it. */
    private Event envelope(byte[] note) throws Exception {
        Schema schema = SchemaBuilder.record("RawTransaction")
                .namespace(RawTransaction.class.getPackageName())
                .fields()
                .requiredString("from")
                .requiredBytes("note")
                .requiredBytes("tx_blob")
                .endRecord();
        var value = new GenericRecordBuilder(schema)
                .set("from", "a producer")
                .set("note", ByteBuffer.wrap(note))
                .set("tx_blob", ByteBuffer.wrap(GOOD.get(1).blob()))
                .build();
        return Event.of(null, null).withValue(Deployment.framed(raw + "-other", value));
    }

    /** A published envelope, the given one, and two transactions under a junk id, with all their outputs. */
    private void stampLedgerTopic(Event other) throws Exception {
        byte[] junk = envelope(GOOD.get(0).blob()).value().clone();
        junk[1] = 0x7F;
        List<Event> records = List.of(
                deployment.output(
                        raw,
                        null,
                        new RawTransaction(ByteBuffer.wrap(GOOD.get(0).blob()), null, null, null)),
                other,
                Event.of(null, null).withValue(junk));
        List<ManifestEntry> entries = List.of(
                Signer.stamped(0, records.get(0), GOOD.get(0)),
                Signer.stamped(1, records.get(1), GOOD.get(1)),
                Signer.withOutcome(Signer.entry(2, records.get(2)), new Outcome.Rejected("UNKNOWN_SCHEMA", null)));
        write(raw, records);
        List<SignedBatch> chain = signer.chain(raw, entries, 3).get();
        deployment.publish(chain);

        List<Event> stamps = new ArrayList<>();
        List<Event> rows = new ArrayList<>();
        TransactionMapper mapper = new TransactionMapper(XRPL, Redactor.of(XRPL, List.of()), 0, 1 << 20);
        chain.get(0).forEachStamp(entry -> true, stamp -> {
            long offset = stamp.source().offset();
            Verdict verdict =
                    TransactionChecker.of(XRPL).check(GOOD.get((int) offset).blob());
            stamps.add(deployment.output(deployment.names.stamps(), stamp.name(), BatchRecords.toRecord(stamp)));
            rows.add(deployment.output(
                    deployment.names.transactions(),
                    stamp.name(),
                    mapper.map(
                            (Verdict.Accepted) verdict,
                            null,
                            new Reading.Found(new byte[0], null, null, null),
                            new Source(raw, 0, offset))));
        });
        write(deployment.names.stamps(), stamps);
        write(deployment.names.transactions(), rows);
        Rejection rejection = RejectionFactory.of(Settings.of(deployment.values))
                .of(
                        new Source(raw, 0, 2L),
                        "UNKNOWN_SCHEMA",
                        "the message",
                        null,
                        records.get(2).value());
        write(deployment.names.rejected(), List.of(deployment.output(deployment.names.rejected(), null, rejection)));
    }

    private void befall(Fate fate) throws IOException {
        stopRegistry();
        if (fate == Fate.UNSET) {
            deployment.values.remove("schema.registry.url");
            return;
        }
        registry = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        registry.createContext("/", exchange -> {
            try (exchange) {
                requests.incrementAndGet();
                exchange.sendResponseHeaders(fate.status, 0);
                exchange.getResponseBody().write(fate.body.getBytes(UTF_8));
            }
        });
        registry.start();
        deployment.values.put(
                "schema.registry.url",
                "http://127.0.0.1:" + registry.getAddress().getPort());
    }

    private static void write(String topic, List<Event> events) {
        Deployment.create(topic, 1, Map.of());
        Deployment.write(topic, events);
    }

    private static void assertSucceeds(Cli.Result result) {
        assertThat(result.status()).as("%s", result).isZero();
    }
}

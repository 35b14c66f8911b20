package io.ledgerstamp.cli.evidence;

import static io.ledgerstamp.cli.evidence.Audits.assertClean;
import static io.ledgerstamp.cli.evidence.Audits.findings;
import static org.assertj.core.api.Assertions.assertThat;

import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.kafka.BatchRecords;
import io.ledgerstamp.app.kafka.KafkaTypes;
import io.ledgerstamp.app.kafka.TopicReader;
import io.ledgerstamp.cli.Cli;
import io.ledgerstamp.evidence.internal.batch.ChainPosition;
import io.ledgerstamp.evidence.internal.batch.ManifestEntry;
import io.ledgerstamp.evidence.internal.batch.SignedBatch;
import io.ledgerstamp.evidence.internal.check.Checkpoint;
import io.ledgerstamp.evidence.internal.check.Span;
import io.ledgerstamp.evidence.internal.check.TopicSnapshot;
import io.ledgerstamp.testing.cluster.TestCluster;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Junk in the batch topic fails any command that reads it, and so shows which parts a command has left unread. */
class SeekingIT {
    private static final int BATCHES = 400;

    @TempDir
    static Path shared;

    private static Signer signer;
    private static String topic;
    private static List<SignedBatch> signed;
    private static List<SignedBatch> extended;

    @TempDir
    Path out;

    private final Deployment deployment = new Deployment(signer.gateway);

    /** Batch N has the offsets 2N and 2N + 1. The first half was signed a second or more before the rest. */
    @BeforeAll
    static void sign() throws Exception {
        signer = new Signer(shared.resolve("gateway"));
        List<Event> events = Event.numbered(2 * BATCHES);
        List<ManifestEntry> entries = Signer.entries(events);
        topic = Deployment.topicWith(events);
        signed = new ArrayList<>(
                signer.chain(topic, entries.subList(0, BATCHES), 2).get());
        signed.addAll(signer.chain(
                        Signer.after(signed.get(BATCHES / 2 - 1).manifest()),
                        IntStream.range(BATCHES / 2, BATCHES)
                                .mapToObj(batch -> Signer.listing(entries.subList(2 * batch, 2 * batch + 2)))
                                .toList())
                .get());
        extended = signer.extended(signed);
    }

    @AfterAll
    static void stop() {
        signer.close();
    }

    @Test
    void aRangeOfOffsetsIsFoundWithoutReadingTheRest() {
        deployment.publishJunk().publishAtHome(extended).publishJunk();

        for (int first : new int[] {100, 101, 333, 640, 700}) {
            assertExported(10, 10, "--from-offset", first, "--to-offset", first + 9);
        }
        assertThat(deployment.export(out, "--topic", topic).status()).isEqualTo(1);
    }

    @Test
    void aRangeOfTimesIsFoundWithoutReadingWhatCameBefore() {
        deployment.publishJunk().publishAtHome(extended);
        Instant since = signed.get(BATCHES - 1).signingTime();
        int stamps = 2
                * (int) signed.stream()
                        .filter(batch -> !batch.signingTime().isBefore(since))
                        .count();

        assertExported(stamps, stamps, "--since", since);
    }

    @Test
    void theExtendedFormIsFoundFarBehindTheFirst() {
        deployment.publishJunk().publishAtHome(signed).publishAtHome(extended).publishJunk();

        assertExported(10, 10, "--from-offset", 300, "--to-offset", 309);
    }

    @Test
    void aRangeIsFoundWhereCompactionHasTakenSomeOfItsFirstForms() {
        deployment
                .publishAtHome(extended.subList(0, 100))
                .publishAtHome(signed.subList(200, BATCHES))
                .publishAtHome(extended.subList(100, 250));

        assertExported(20, 20, "--from-offset", 190, "--to-offset", 209);
        assertExported(20, 20, "--from-offset", 390, "--to-offset", 409);
        assertExported(20, 10, "--from-offset", 490, "--to-offset", 509);
    }

    @Test
    void aHoleInTheRangeIsReportedAsWhenAllIsRead() {
        deployment.publishAtHome(extended.subList(0, 200)).publishAtHome(extended.subList(201, BATCHES));

        for (int first : new int[] {380, 400, 401}) {
            Cli.Result export = export("--from-offset", first, "--to-offset", first + 20);
            assertThat(export.status()).as("%s", export).isEqualTo(1);
            assertThat(export.err()).contains("chain_broken", "offsets 400 to 401");
        }
    }

    @Test
    void batchesThatLieInOtherPartitionsAreFoundToo() {
        deployment.publishAtHome(extended.subList(0, 300)).publish(extended.subList(300, BATCHES));

        assertExported(300, 300, "--from-offset", 500);
    }

    @Test
    void anAuditFromACheckpointReadsOnlyItsHeadAndWhatFollows() throws Exception {
        Path checkpoint = out.resolve("checkpoint.json");
        deployment.publishAtHome(signed.subList(0, 300));
        assertClean(deployment.audit(topic, "--write-checkpoint", checkpoint));

        deployment.publishAtHome(extended.subList(0, 300)).publishAtHome(signed.subList(300, BATCHES));

        assertThat(Checkpoint.read(checkpoint).resumeWith().spansIn(batchTopic(), homePartition()))
                .containsExactly(new Span(299, 300), new Span(300, 700));
        assertThat(assertClean(deployment.audit(topic, "--checkpoint", checkpoint, "--write-checkpoint", checkpoint))
                        .path("matched")
                        .asInt())
                .isEqualTo(200);
        assertThat(Checkpoint.read(checkpoint).resumeWith().spansIn(batchTopic(), homePartition()))
                .containsExactly(new Span(699, 700));

        Deployment.deleteBefore(deployment.names.batches(), homePartition(), 700);
        assertThat(findings(deployment.audit(topic, "--checkpoint", checkpoint)))
                .contains("chain_broken 799");
    }

    @Test
    void anEarlierTopicOfTheNameIsNoticedThoughItsChainBeganLate() throws Exception {
        List<Event> events = Event.numbered(400);
        String anew = Deployment.topicWith(events);
        List<SignedBatch> old =
                signer.chain(anew, Signer.entries(Event.numbered(4)), 2).get();
        Deployment.makeAnew(anew);
        List<Event> others =
                events.stream().map(event -> event.withValue(new byte[] {1})).toList();
        Deployment.write(anew, others);
        ChainPosition next = new ChainPosition(
                anew,
                KafkaTypes.topicId(Deployment.idOf(anew)),
                0,
                2,
                old.get(1).manifest().hash());
        publishFiller()
                .publishAtHome(old)
                .publishAtHome(signer.chain(next, Signer.entries(others), 2).get());

        assertAsWhenAllIsRead(anew, "--from-offset", 300, "--to-offset", 301);
    }

    @Test
    void aPartitionThatOnlyAnEarlierTopicUsedIsNotLeftOut() throws Exception {
        List<Event> events = Event.numbered(4);
        String anew = Deployment.topicWith(events);
        List<SignedBatch> old = signer.chain(anew, 1, Signer.entries(events), 2).get();
        Deployment.ADMIN.deleteTopics(List.of(anew)).all().get();
        Deployment.create(anew, 2, Map.of());
        Deployment.write(anew, events);
        deployment.publishAtHome(old);
        Instant later =
                signer.chain(anew, Signer.entries(events), 2).get().get(0).signingTime();
        deployment.publishAtHome(signer.chain(anew, Signer.entries(events), 1).get());

        Cli.Result export = deployment.export(out, "--topic", anew, "--until", later);

        assertThat(export.jsonLines().get(0).path("stamps").asInt())
                .as("%s", export)
                .isEqualTo(4);
    }

    @Test
    void aRestartedChainIsNoticed() throws Exception {
        publishFiller().publishAtHome(signed.subList(0, 20));
        deployment.publishAtHome(signer.chain(topic, Signer.entries(Event.numbered(2 * BATCHES)), 2)
                .get());

        assertAsWhenAllIsRead(topic, "--from-offset", 300, "--to-offset", 301);
    }

    @Test
    void aLateStampMayNotBeTheEarliest() throws Exception {
        List<Event> events =
                Event.numbered(400).stream().map(event -> event.daysOlder(1)).toList();
        String older = Deployment.topicWith(events);
        publishFiller()
                .publishAtHome(signer.chain(older, Signer.entries(events), 2).get());

        assertAsWhenAllIsRead(older, "--from-offset", 300, "--to-offset", 301);
    }

    /** Junk, and then more of another topic than a probe reads. */
    private Deployment publishFiller() {
        deployment.publishJunk();
        for (int record = 0; record < 64; record++) {
            deployment.publish("other/0/" + record + "/00", new byte[80_000]);
        }
        return deployment;
    }

    private void assertAsWhenAllIsRead(String source, Object... range) {
        Cli.Result export = deployment.export(
                out,
                Stream.concat(Stream.of("--topic", source), Stream.of(range)).toArray());
        assertThat(export.err()).as("%s", export).contains("is not a batch");
    }

    private int homePartition() {
        return Math.floorMod(BatchRecords.spread(topic, 0), 2);
    }

    private TopicSnapshot batchTopic() {
        try (TopicReader reader = new TopicReader(Settings.of(deployment.values))) {
            return reader.snapshot(deployment.names.batches()).orElseThrow();
        }
    }

    private void assertExported(int stamps, int extendedOnes, Object... range) {
        Cli.Result export = export(range);
        assertThat(export.status()).as("%s", export).isZero();
        assertThat(export.jsonLines().get(0).path("stamps").asInt())
                .as("%s", export)
                .isEqualTo(stamps);
        assertThat(export.jsonLines().get(0).path("extended").asInt())
                .as("%s", export)
                .isEqualTo(extendedOnes);
    }

    private Cli.Result export(Object... range) {
        return deployment.export(
                out.resolve(TestCluster.uniqueName("range")),
                Stream.concat(Stream.of("--topic", topic), Stream.of(range)).toArray());
    }
}

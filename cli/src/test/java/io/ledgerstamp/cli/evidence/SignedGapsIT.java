package io.ledgerstamp.cli.evidence;

import static io.ledgerstamp.cli.evidence.Audits.assertClean;
import static io.ledgerstamp.cli.evidence.Audits.assertFindings;
import static io.ledgerstamp.cli.evidence.Audits.findings;
import static io.ledgerstamp.cli.evidence.Deployment.topicWith;
import static io.ledgerstamp.cli.evidence.Signer.gap;
import static io.ledgerstamp.cli.evidence.Signer.listing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ledgerstamp.app.audit.Audit;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.kafka.BatchRecords;
import io.ledgerstamp.app.kafka.KafkaTypes;
import io.ledgerstamp.cli.Cli;
import io.ledgerstamp.evidence.CheckResult;
import io.ledgerstamp.evidence.Evidence;
import io.ledgerstamp.evidence.Finding;
import io.ledgerstamp.evidence.ProvenRange;
import io.ledgerstamp.evidence.internal.batch.ChainPosition;
import io.ledgerstamp.evidence.internal.batch.ManifestEntry;
import io.ledgerstamp.evidence.internal.batch.Sha256;
import io.ledgerstamp.evidence.internal.batch.SignedBatch;
import io.ledgerstamp.evidence.internal.check.AuditRequest;
import io.ledgerstamp.evidence.internal.check.AuditStandards;
import io.ledgerstamp.evidence.internal.check.Checkpoint;
import io.ledgerstamp.evidence.internal.check.ProgressListener;
import io.ledgerstamp.evidence.internal.trust.CertificateFile;
import io.ledgerstamp.internal.Hex;
import io.ledgerstamp.ksi.PublicationsTrust;
import io.ledgerstamp.schemas.Source;
import io.ledgerstamp.schemas.Stamp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A chain with a gap first, two in a row in the middle and one last. Its records lie at 2 to 4 and at 7 to 9. */
@Tag("slow")
class SignedGapsIT {
    private static final List<Event> EVENTS = Event.numbered(12);
    private static final String[] GAPS = {"gap 0-1", "gap 5", "gap 6", "gap 10-11"};
    private static final Pattern TOLD_GAP = Pattern.compile("gap: \\S+ partition 0 offsets? ([\\d to]+):");

    private static Signer signer;
    private static String topic;
    private static List<SignedBatch> chain;
    private static Deployment deployment;
    private static Path whole;
    private static Cli.Result wholeExport;

    @TempDir
    Path folder;

    @BeforeAll
    static void stamp(@TempDir Path home) throws Exception {
        signer = new Signer(home.resolve("gateway"));
        topic = topicWith(EVENTS.subList(0, 5));
        List<ManifestEntry> entries = Signer.entries(EVENTS);
        var signing = signer.chain(
                ChainPosition.first(topic, KafkaTypes.topicId(Deployment.idOf(topic)), 0),
                List.of(
                        gap(0, 1),
                        listing(entries.subList(2, 5)),
                        gap(5, 5),
                        gap(6, 6),
                        listing(entries.subList(7, 10)),
                        gap(10, 11)));
        // A broker deletes only from the start, so aborted records stand in for the later losses.
        Deployment.deleteBefore(topic, 2);
        Deployment.writeGap(topic);
        Deployment.write(topic, EVENTS.subList(7, 10));
        Deployment.writeGap(topic);
        chain = signing.get();
        deployment = deploymentWith(chain);
        whole = home.resolve("whole");
        wholeExport = deployment.export(whole, "--topic", topic, "--complete");
    }

    @AfterAll
    static void stop() {
        signer.close();
    }

    @Test
    void anAuditReportsEachGapUntilItIsAcceptedIntoACheckpoint() throws IOException {
        Path checkpoint = folder.resolve("checkpoint.json");
        Deployment growing = deploymentWith(chain.subList(0, 4));

        assertFindings(growing.audit(topic, "--write-checkpoint", checkpoint), "gap 0-1", "gap 5", "gap 6");
        assertThat(checkpoint).doesNotExist();
        growing.audit(topic, "--write-checkpoint", checkpoint, "--accept-findings");
        assertThat(provenSince(checkpoint, growing)).isEmpty();

        growing.publish(chain.subList(4, 5));
        assertThat(provenSince(checkpoint, growing)).containsExactly(new ProvenRange(topic, 0, 7, 9, 4, 4));

        growing.publish(chain.subList(5, 6));
        assertFindings(
                growing.audit(topic, "--checkpoint", checkpoint, "--write-checkpoint", checkpoint, "--accept-findings"),
                "gap 10-11");
        assertClean(growing.audit(topic, "--checkpoint", checkpoint));
        assertFindings(growing.audit(topic, "--checkpoint", checkpoint, "--full"), GAPS);
        assertFindings(verify(whole, "--checkpoint", checkpoint), GAPS);
    }

    @Test
    void recordsWithinAGapAreNeitherStampedNorWaitingForTheirBatch() {
        Cli.Result audit = deployment.audit(topic, "--against", topicWith(EVENTS));

        assertFindings(
                audit,
                "gap 0-1",
                "not_covered 0-1",
                "gap 5",
                "not_covered 5",
                "gap 6",
                "not_covered 6",
                "gap 10-11",
                "not_covered 10-11");
        assertThat(audit.out()).contains("\"matched\":6", "\"not_stamped_yet\":0", "lies in a gap");
    }

    @Test
    void aCopyMayEndBeforeTheGapsAtItsCheckpointButNotBeforeTheLastRecord() throws Exception {
        Path checkpoint = folder.resolve("checkpoint.json");
        String copy = topicWith(EVENTS.subList(0, 4));
        Deployment.deleteBefore(copy, 2);
        Deployment early = deploymentWith(chain.subList(0, 3));
        early.audit(topic, "--against", copy, "--write-checkpoint", checkpoint, "--accept-findings");
        early.publish(chain.subList(3, 4));

        assertFindings(
                early.audit(
                        topic,
                        "--against",
                        copy,
                        "--checkpoint",
                        checkpoint,
                        "--write-checkpoint",
                        checkpoint,
                        "--accept-findings"),
                "missing 4",
                "gap 6");
        assertFindings(early.audit(topic, "--against", copy, "--checkpoint", checkpoint), "missing 4");

        Deployment.write(copy, EVENTS.subList(4, 5));
        assertClean(early.audit(topic, "--against", copy, "--checkpoint", checkpoint));
    }

    @Test
    void aCheckpointMayStandAtAGapBeforeAnyRecord() throws Exception {
        Path checkpoint = folder.resolve("checkpoint.json");
        String copy = topicWith(List.of());
        Deployment early = deploymentWith(chain.subList(0, 1));

        assertFindings(
                early.audit(topic, "--against", copy, "--write-checkpoint", checkpoint, "--accept-findings"),
                "gap 0-1");

        assertClean(early.audit(topic, "--against", copy, "--checkpoint", checkpoint));
    }

    @Test
    void aRecordThatAppearsInAnAcceptedGapIsFound() throws Exception {
        Path checkpoint = folder.resolve("checkpoint.json");
        String copy = topicWith(EVENTS.subList(0, 5));
        Deployment.deleteBefore(copy, 2);
        Deployment early = deploymentWith(chain.subList(0, 4));
        early.audit(topic, "--against", copy, "--write-checkpoint", checkpoint, "--accept-findings");
        assertClean(early.audit(topic, "--against", copy, "--checkpoint", checkpoint));

        Deployment.write(copy, EVENTS.subList(5, 7));
        assertFindings(early.audit(topic, "--against", copy, "--checkpoint", checkpoint), "not_covered 5-6");

        Deployment.write(copy, EVENTS.subList(7, 10));
        early.publish(chain.subList(4, 5));
        assertFindings(early.audit(topic, "--against", copy, "--checkpoint", checkpoint), "not_covered 5-6");
    }

    @Test
    void aGapThatAStrangerSignedIsNoGap() throws IOException {
        Path checkpoint = folder.resolve("checkpoint.json");
        Deployment doubtful = deploymentWith(chain.subList(0, 5));
        List<SignedBatch> forged;
        try (Signer stranger = new Signer(folder.resolve("stranger"))) {
            forged = stranger.chain(Signer.after(chain.get(4).manifest()), List.of(gap(10, 11)))
                    .get();
        }
        doubtful.publish(forged);
        // The calendar can refute only a second that it has reached, as it has once it signs something later.
        await().atMost(Duration.ofMinutes(1))
                .until(() -> signer.chain(Signer.after(chain.get(5).manifest()), List.of(gap(12, 12)))
                        .get()
                        .get(0)
                        .signingTime()
                        .isAfter(forged.get(0).signingTime()));
        assertFindings(doubtful.audit(topic), "gap 0-1", "gap 5", "gap 6", "bad_signature 10-11");

        // Without the calendar, nothing tells a forgery from a signature under a key that is not known yet.
        doubtful.values.keySet().removeIf(name -> name.startsWith("ksi.extender"));
        Cli.Result audit = doubtful.audit(topic, "--write-checkpoint", checkpoint, "--accept-findings");
        Cli.Result export = doubtful.export(folder.resolve("out"), "--topic", topic, "--complete", "--from-offset", 7);

        assertFindings(audit, "gap 0-1", "gap 5", "gap 6", "unverified 10-11");
        assertThat(checkpoint).doesNotExist();
        assertThat(export.status()).as("%s", export).isEqualTo(3);
        assertThat(export.out()).contains("\"gaps\":0");
    }

    @Test
    void noOutputIsDemandedOrAllowedWithinAGap() {
        Deployment emitting = deploymentWith(chain);
        String name = emitting.names.stamps();
        List<Stamp> stamps = new ArrayList<>();
        chain.forEach(batch -> batch.forEachStamp(entry -> true, stamp -> stamps.add(BatchRecords.toRecord(stamp))));
        Deployment.create(name, 1, Map.of());
        Function<Stamp, Event> output =
                stamp -> emitting.output(name, topic + "-0-" + stamp.getSource().getOffset(), stamp);
        Deployment.write(name, stamps.stream().map(output).toList());
        assertFindings(emitting.audit(topic, "--outputs"), GAPS);

        Stamp madeUp = Stamp.newBuilder(stamps.get(0))
                .setSource(new Source(topic, 0, 11L))
                .build();
        Deployment.write(name, List.of(output.apply(madeUp)));

        assertFindings(emitting.audit(topic, "--outputs"), "gap 0-1", "gap 5", "gap 6", "gap 10-11", "wrong_output 11");
    }

    @Test
    void theLibraryReportsTheGapsAndProvesNoRangeOverThem() throws IOException {
        PublicationsTrust publisher =
                PublicationsTrust.of(CertificateFile.read(signer.gateway.trustCertificate()), List.of());
        List<Finding> found = new ArrayList<>();

        CheckResult result = Evidence.verifyCompleteFolder(whole, publisher, null, found::add);

        assertThat(result.isClean()).isFalse();
        assertThat(result.provenRanges()).isEmpty();
        assertThat(found)
                .allMatch(finding -> finding.topic().equals(topic) && finding.partition() == 0)
                .map(finding -> finding.kind() + " " + finding.offset() + "-" + finding.lastOffset())
                .containsExactly("gap 0-1", "gap 5-5", "gap 6-6", "gap 10-11");
    }

    @Test
    void aCompleteFolderCarriesItsGapsAndNoFlagHidesThem() throws IOException {
        assertTells(wholeExport, "0 to 1", "5", "6", "10 to 11");
        assertThat(wholeExport.out()).contains("\"stamps\":6", "\"rejections\":0", "\"batches\":6", "\"absent\":0");

        Cli.Result verified = verify(whole, "--allow-absent");
        assertFindings(verified, GAPS);
        assertThat(verified.out()).contains("\"matched\":6", "\"absent\":0", "\"proven\":[]");
        assertThat(findings(verify(whole, "--signed-before", "2020-01-01")))
                .contains("signed_late 0-1", "signed_late 2-4", "signed_late 7-9", "signed_late 10-11");

        List<String> batches = Files.readAllLines(copyOfWhole().resolve("batches.jsonl"));
        Files.write(folder.resolve("batches.jsonl"), List.of(batches.get(1), batches.get(4)));
        assertFindings(verify(folder), "chain_broken 0-1", "chain_broken 5-6", "chain_broken 10-11");
    }

    @Test
    void theRangeBetweenGapsIsProvenAndAGapAloneIsNot() {
        Path between = folder.resolve("between");
        Path lost = folder.resolve("lost");

        assertTells(deployment.export(between, "--topic", topic, "--complete", "--from-offset", 7, "--to-offset", 9));
        assertThat(assertClean(verify(between)).path("proven").toString())
                .contains("\"first_offset\":7,\"last_offset\":9");

        assertTells(deployment.export(lost, "--topic", topic, "--complete", "--from-offset", 11), "10 to 11");
        assertFindings(verify(lost), "gap 10-11");
    }

    @Test
    void anExportOfPairsNamesTheGapsThatItsFilterCovers() {
        String hash = Hex.of(Sha256.of(EVENTS.get(7).value()));
        for (List<Object> source : List.of(List.<Object>of("--topic", topic), List.<Object>of("--from", whole))) {
            Cli.Result all = pairs(source);
            assertTells(all, "0 to 1", "5", "6", "10 to 11");
            assertThat(all.out()).contains("\"stamps\":6");
            assertTells(
                    pairs(
                            source,
                            "--from-offset",
                            6,
                            "--to-offset",
                            9,
                            "--account",
                            "rHb9CJAWyB4rj91VRWn96DkukG4bwdtyTh"),
                    "6");
            assertTells(pairs(source, "--until", "2020-01-01"));
            assertTells(pairs(source, "--hash", hash));
        }
    }

    @Test
    void aGapsBatchIsExtendedLikeAnyOther() throws IOException {
        String printed = signer.gateway.publish().publishedData().toPublicationString();

        assertThat(deployment.extend(copyOfWhole()).out()).contains("6 extended");

        assertFindings(Cli.run("verify", "--json", "--publication-string", printed, folder), GAPS);
    }

    @Test
    void aCheckerThatFollowsTheManualFindsTheSameGaps() throws Exception {
        ManualChecker checker = new ManualChecker(new GuardtimeVerifier(signer.gateway), topic, EVENTS);
        for (SignedBatch batch : chain) {
            checker.check(
                    batch.manifest().bytes(),
                    batch.sealed().seed(),
                    batch.trees().stream()
                            .map(tree -> new ManualChecker.Tree(
                                    tree.documentCount(), tree.signature().toBytes()))
                            .toList());
        }

        assertThat(checker.gaps()).containsExactly("0-1", "5-5", "6-6", "10-11");
        assertThat(checker.checkedRecords()).isEqualTo(6);
    }

    /** It needs Python, which the usual build does not. */
    @Test
    void theExampleCheckerStopsAtTheFirstGap(@TempDir Path roots) throws Exception {
        assertTells(deployment.export(folder, "--topic", topic, "--complete", "--from-offset", 7), "10 to 11");

        assertThat(ExampleChecker.run(whole, roots, signer.gateway))
                .startsWith("FAIL partition 0 offset 0: a gap: offsets 0 to 1 ");
        assertThat(ExampleChecker.run(folder, roots, signer.gateway))
                .startsWith("FAIL partition 0 offset 10: a gap: offsets 10 to 11 ");
    }

    private static Deployment deploymentWith(List<SignedBatch> batches) {
        return new Deployment(signer.gateway).publish(batches);
    }

    /** The command prints no ranges, so this asks the audit itself, which must find nothing. */
    private static List<ProvenRange> provenSince(Path checkpoint, Deployment audited) throws IOException {
        AuditRequest request = new AuditRequest(topic, null, Checkpoint.read(checkpoint), true, AuditStandards.USUAL);
        return Audit.run(
                        Settings.of(audited.values),
                        null,
                        request,
                        false,
                        finding -> {
                            throw new AssertionError(finding);
                        },
                        ProgressListener.NONE)
                .provenRanges();
    }

    /** The export names these gaps once each, and succeeds. */
    private static void assertTells(Cli.Result export, String... gaps) {
        assertThat(TOLD_GAP.matcher(export.err()).results().map(gap -> gap.group(1)))
                .as("%s", export)
                .containsExactly(gaps);
        assertThat(export.out()).as("%s", export).contains("\"gaps\":" + gaps.length + ",");
        assertThat(export.status()).as("%s", export).isZero();
    }

    private static Cli.Result verify(Path checked, Object... options) {
        return Cli.run(Stream.concat(
                        Stream.of(
                                "verify",
                                "--json",
                                "--summary",
                                "--trust-cert",
                                signer.gateway.trustCertificate(),
                                checked),
                        Stream.of(options))
                .toArray());
    }

    private Cli.Result pairs(List<Object> source, Object... filter) {
        List<Object> options = new ArrayList<>(source);
        options.addAll(List.of(filter));
        return deployment.export(folder, options.toArray());
    }

    private Path copyOfWhole() throws IOException {
        for (String name : whole.toFile().list()) {
            Files.copy(whole.resolve(name), folder.resolve(name));
        }
        return folder;
    }
}

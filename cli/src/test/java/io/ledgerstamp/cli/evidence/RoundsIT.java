package io.ledgerstamp.cli.evidence;

import static io.ledgerstamp.cli.evidence.Audits.assertClean;
import static io.ledgerstamp.cli.evidence.Audits.findings;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.ledgerstamp.cli.Cli;
import io.ledgerstamp.evidence.internal.timestamp.EvidenceRecord;
import io.ledgerstamp.internal.Hex;
import io.ledgerstamp.testing.Openssl;
import io.ledgerstamp.testing.OpensslAuthority;
import io.ledgerstamp.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The application with {@code openssl ts -reply} as its authority, and its evidence before other people's verifiers. */
@Tag("slow")
class RoundsIT extends WithAuthority {

    /** DSS takes a twentieth of a second for a record. With {@code -Ders.every=1} it gets them all. */
    private static final int DSS_EVERY = Integer.getInteger("ers.every", 40);

    @Test
    void twoThousandEventsTakeFewCallsAndOtherVerifiersAcceptTheirEvidence() throws Exception {
        start();
        for (int part = 0; part < 4; part++) {
            write(250);
            awaitStamped();
        }
        assertThat(authority.calls()).isBetween(4, 30);
        Path out = exportPairs();

        ErsVerifiers verifiers = new ErsVerifiers(authority.root(), false);
        for (int index = 0; index < 2_000; index++) {
            String name = topic + "-" + index % 2 + "-" + index / 2;
            byte[] evidence = Files.readAllBytes(out.resolve(name + ".ers"));
            byte[] document = Files.readAllBytes(out.resolve(name + ".bin"));
            byte[] changed = Arrays.copyOf(document, document.length + 1);
            assertThat(document).isEqualTo(events.get(index / 2).value());
            assertThat(ErsVerifiers.bouncyCastleAccepts(evidence, document))
                    .as(name)
                    .isTrue();
            assertThat(ErsVerifiers.bouncyCastleAccepts(evidence, changed))
                    .as(name)
                    .isFalse();
            if (index % DSS_EVERY == 0) {
                assertThat(verifiers.dss(evidence, document, Instant.now()))
                        .as(name)
                        .isEqualTo("PASSED");
                assertThat(verifiers.dss(evidence, changed, Instant.now()))
                        .as(name)
                        .isEqualTo("INDETERMINATE/SIGNED_DATA_NOT_FOUND");
            }
        }
        byte[] served = get("/v1/records/" + topic + "/1/7/evidence-record");
        assertThat(out.resolve(topic + "-1-7.ers")).hasBinaryContent(served);
        assertThat(new ErsVerifiers(authority.root(), true)
                        .dss(served, events.get(7).value(), Instant.now()))
                .startsWith("INDETERMINATE/CERTIFICATE_CHAIN_GENERAL_FAILURE");
        assertThat(verify(out).status()).isZero();
        assertThat(Cli.run("verify", out).status()).isEqualTo(3);
        assertThat(new String(get("/v1/records/" + topic + "/1/7"), UTF_8)).contains("\"stamped\"", "CN=signer-30");

        List<JsonNode> rounds = deployment.tail("rounds").jsonLines();
        assertThat(rounds).hasSize(authority.calls());
        for (JsonNode round : rounds) {
            Files.write(
                    folder.resolve("round.tst"), Hex.parse(round.at("/tokens/0").asText()));
            assertThat(Openssl.run(
                            folder,
                            "ts -verify -token_in -in round.tst -CAfile authority/root.pem -digest "
                                    + round.path("root").asText()))
                    .contains("Verification: OK");
        }
        assertThat(deployment.tail("batches").out() + deployment.tail("stamps").out())
                .isEmpty();
    }

    @Test
    void aCompleteFolderHoldsUnderTheAuthoritysRootAloneAndShowsEveryTampering() throws Exception {
        start();
        write(150);
        awaitStamped();
        Path whole = folder.resolve("whole");
        assertThat(deployment.export(whole, "--topic", topic, "--complete").status())
                .isZero();

        assertThat(assertClean(verify(whole, "--summary")).path("matched").asLong())
                .isEqualTo(300);
        assertThat(ExampleChecker.run(whole, authority.root())).contains("partition 1 offsets 0 to 149");
        assertThat(Cli.run("verify", whole).status()).isEqualTo(3);
        assertThat(verify(whole, "--signer", "anybody").status()).isEqualTo(3);
        try (OpensslAuthority stranger = new OpensslAuthority(folder.resolve("stranger"))) {
            assertThat(Cli.run("verify", "--tsa-trust", stranger.root(), whole).status())
                    .isEqualTo(3);
            assertThat(ExampleChecker.run(whole, stranger.root())).contains("FAIL");
        }
        for (String place : List.of(
                "batches.jsonl \"blinding_seed\":\"",
                "batches.jsonl \"round_path\":[\"",
                "rounds.jsonl \"root\":\"",
                "rounds.jsonl \"token\":\"",
                "records.jsonl \"value\":\"")) {
            Path file = whole.resolve(place.split(" ")[0]);
            String sound = Files.readString(file);
            int last = sound.indexOf('"', sound.indexOf(place.split(" ")[1]) + place.split(" ")[1].length()) - 1;
            Files.writeString(
                    file, sound.substring(0, last) + (sound.charAt(last) == '0' ? 1 : 0) + sound.substring(last + 1));
            assertThat(verify(whole).status()).as(place).isEqualTo(1);
            assertThat(ExampleChecker.run(whole, authority.root())).as(place).contains("FAIL");
            Files.writeString(file, sound);
        }
    }

    @Test
    void aRenewalKeepsEvidenceValidAfterItsFirstCertificateHasExpired() throws Exception {
        Instant later = Instant.now().plus(Duration.ofDays(100));
        deployment.values.put("rfc3161.renew.before", "36500d");
        start();
        write(10);
        awaitStamped();
        write(10);
        awaitStamped();
        Cli.Result unrenewed = verify(exportPairs(), "--trust-at", later);
        assertThat(unrenewed.status()).isEqualTo(3);
        assertThat(unrenewed.out()).contains("no valid renewal");
        assertThat(daysLeft()).isBetween(29.0, 30.0);

        authority.newSigner(400);
        write(10);
        await().atMost(PATIENCE).until(this::daysLeft, days -> days > 399);
        awaitStamped();

        Path out = exportPairs();
        assertThat(verify(out, "--trust-at", later).status()).isZero();
        assertThat(verify(out, "--trust-at", later.plus(Duration.ofDays(400))).status())
                .isEqualTo(3);
        byte[] renewed = Files.readAllBytes(out.resolve(topic + "-0-3.ers"));
        assertThat(EvidenceRecord.parse(renewed).timeStamps()).hasSize(2);
        assertThat(get("/v1/records/" + topic + "/0/3/evidence-record")).isEqualTo(renewed);
        assertThat(ErsVerifiers.bouncyCastleAccepts(renewed, events.get(3).value()))
                .isTrue();
        ErsVerifiers verifiers = new ErsVerifiers(authority.root(), false);
        assertThat(verifiers.dss(renewed, events.get(3).value(), Instant.now())).isEqualTo("PASSED");
        // Past the first certificate DSS wants revocation data from before its end, which we do not embed.
        assertThat(verifiers.dss(renewed, events.get(3).value(), later))
                .isEqualTo("INDETERMINATE/OUT_OF_BOUNDS_NO_POE");
        Path whole = folder.resolve("whole");
        assertThat(deployment.export(whole, "--topic", topic, "--complete").status())
                .isZero();
        assertThat(verify(whole, "--trust-at", later).status()).isZero();

        start();
        await().atMost(PATIENCE).until(this::daysLeft, days -> days > 399);
    }

    @Test
    void anExportTakesTheTokenThatLastsLongestAndReplacesOneThatDoesNot() throws Exception {
        try (OpensslAuthority lasting = new OpensslAuthority(folder.resolve("lasting"))) {
            lasting.newSigner(900);
            CompletableFuture<Void> exported = new CompletableFuture<>();
            lasting.answerWith((exchange, request) -> {
                exported.join();
                OpensslAuthority.send(exchange, 200, "application/timestamp-reply", lasting.replyTo(request, true));
            });
            deployment.values.putAll(Map.of(
                    "rfc3161.urls",
                    authority.url() + "," + lasting.url(),
                    "rfc3161.trust.file",
                    authority.root() + "," + lasting.root(),
                    "rfc3161.timeout",
                    "1m"));
            write(3);
            start();
            await().atMost(PATIENCE)
                    .until(() -> deployment.tail("rounds").jsonLines().size() == 1);
            Path out = exportPairs();
            exported.complete(null);
            awaitStamped();

            await().atMost(PATIENCE).untilAsserted(() -> {
                assertThat(deployment.export(out, "--ers").status()).isZero();
                assertThat(verify(
                                        out,
                                        "--tsa-trust",
                                        lasting.root(),
                                        "--trust-at",
                                        Instant.now().plus(Duration.ofDays(100)))
                                .status())
                        .isZero();
                assertThat(out.resolve(topic + "-0-1.ers"))
                        .hasBinaryContent(get("/v1/records/" + topic + "/0/1/evidence-record"));
            });
            deployment.values.put("rfc3161.trust.file", lasting.root().toString());
            assertThat(assertClean(deployment.audit(topic)).toString()).doesNotContain("no verdict");
        }
    }

    @Test
    void theDemoStopsAtOnceUnderTheWrongRoot() throws IOException {
        try (OpensslAuthority stranger = new OpensslAuthority(folder.resolve("stranger"))) {
            Cli.Result demo = Cli.run(
                    "demo",
                    "--out",
                    folder.resolve("evidence"),
                    "--tsa",
                    authority.url(),
                    "--tsa-trust",
                    stranger.root(),
                    "--set",
                    "anchors.interval=1s",
                    SharedData.projectRoot().resolve("examples/transactions.jsonl"));

            assertThat(demo.status()).isEqualTo(3);
            assertThat(demo.err()).contains("ledgerstamp: stamping stopped", "no path to a trusted certificate");
            assertThat(authority.calls()).isLessThan(4);
        }
    }

    @Test
    void aRangeAndAnAuditFromACheckpointLeaveOlderRoundsUnread() throws Exception {
        Path checkpoint = folder.resolve("checkpoint.json");
        deployment.values.put("batch.max.records", "1");
        start();
        for (int part = 0; part < 3; part++) {
            write(60);
            awaitStamped();
        }
        assertClean(deployment.audit(topic, "--write-checkpoint", checkpoint));
        Deployment.ADMIN
                .incrementalAlterConfigs(Map.of(
                        new ConfigResource(ConfigResource.Type.TOPIC, deployment.names.rounds()),
                        List.of(new AlterConfigOp(
                                new ConfigEntry("cleanup.policy", "delete"), AlterConfigOp.OpType.SET))))
                .all()
                .get();
        await().ignoreExceptions().untilAsserted(() -> Deployment.deleteBefore(deployment.names.rounds(), 1));
        Deployment.write(topic, 1, events.subList(written, written + 5));

        await().atMost(PATIENCE)
                .until(() -> assertClean(deployment.audit(topic, "--checkpoint", checkpoint))
                                .path("matched")
                                .asInt()
                        == 5);
        Cli.Result export =
                deployment.export(folder.resolve("out"), "--topic", topic, "--from-offset", 160, "--to-offset", 164);
        assertThat(export.status()).as("%s", export).isZero();
        assertThat(export.out()).contains("\"rfc3161\":10,");
        assertThat(verify(folder.resolve("out")).status()).isZero();
        assertThat(findings(deployment.audit(topic))).isNotEmpty();
    }

    @Test
    void theRoundsShowThatAllBatchesAndRecordsWereRemoved() throws Exception {
        start();
        write(10);
        awaitStamped();
        stop();

        Deployment.makeAnew(deployment.names.sealed());
        Deployment.deleteBefore(topic, 10);

        assertThat(findings(deployment.audit(topic))).contains("chain_broken 0-9");
    }

    @Test
    void aRebuildGoesOnFromTheSealedTopic() throws Exception {
        start();
        write(10);
        awaitStamped();
        byte[] before = get("/v1/records/" + topic + "/0/3/evidence-record");
        stop();
        String own = deployment.values.get("application.id") + "-";
        Deployment.ADMIN
                .deleteTopics(Deployment.ADMIN.listTopics().names().get().stream()
                        .filter(name -> name.startsWith(own) && name.endsWith("-changelog"))
                        .toList())
                .all()
                .get();
        deployment.values.put("state.dir", folder.resolve("state").toString());

        Cli.Result rebuild = deployment.run(Stream.of("rebuild"));

        assertThat(rebuild.status()).as("%s", rebuild).isZero();
        start();
        write(10);
        awaitStamped();
        assertThat(get("/v1/records/" + topic + "/0/3/evidence-record")).isEqualTo(before);
    }

    @Test
    void theDemoUsesTheAuthorityThatItIsGiven() {
        Path out = folder.resolve("evidence");

        Cli.Result demo = Cli.run(
                "demo",
                "--out",
                out,
                "--tsa",
                authority.url(),
                "--tsa-trust",
                authority.root(),
                "--set",
                "anchors.interval=1s");

        assertThat(demo.status()).as("%s", demo).isZero();
        assertThat(demo.out()).contains("each with an evidence record").doesNotContain("outsiders");
        assertThat(out.toFile().list())
                .anyMatch(name -> name.endsWith(".ers"))
                .noneMatch(name -> name.endsWith(".ksig") || name.contains("sandbox"));
        assertThat(verify(out).status()).isZero();
    }

    private double daysLeft() throws Exception {
        return new String(get("/metrics"), UTF_8)
                .lines()
                .filter(line -> line.startsWith("ledgerstamp_rounds_valid_seconds"))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))) / 86_400)
                .map(days -> Double.isNaN(days) ? 0 : days)
                .sum();
    }
}

package io.ledgerstamp.cli.evidence;

import static io.ledgerstamp.cli.evidence.Audits.assertClean;
import static io.ledgerstamp.cli.evidence.Audits.findings;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ledgerstamp.cli.Cli;
import io.ledgerstamp.sandbox.Sandbox;
import io.ledgerstamp.testing.OpensslAuthority;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** KSI and RFC 3161 on one chain. */
@Tag("slow")
class BothAnchorsIT extends WithAuthority {
    @Test
    void anchorsComeAndGoOnOneChainAndAnOutageOfOneDoesNotHoldUpTheOther() throws Exception {
        try (Signer signer = new Signer(folder.resolve("gateway"))) {
            deployment.values.putAll(Sandbox.settingsOf(signer.gateway));
            Path checkpoint = folder.resolve("checkpoint.json");
            for (String anchors : List.of("ksi", "rfc3161", "ksi", "ksi,rfc3161")) {
                deployment.values.put("anchors", anchors);
                start();
                write(10);
                awaitStamped();
                await().atMost(PATIENCE)
                        .until(
                                () -> new String(get("/v1/records/" + topic + "/0/" + (written - 1)), UTF_8),
                                status -> status.contains("\"round\"") == anchors.contains("rfc3161"));
            }
            assertClean(deployment.audit(topic, "--write-checkpoint", checkpoint));

            authority.answerWith(
                    (exchange, request) -> OpensslAuthority.send(exchange, 503, "text/plain", new byte[0]));
            write(10);
            awaitStamped();
            await().atMost(PATIENCE).until(() -> new String(get("/v1/status"), UTF_8).contains("HTTP status 503"));
            authority.answerWith(null);
            signer.gateway.hold();
            write(10);
            awaitStamped();
            signer.gateway.release();

            await().atMost(PATIENCE)
                    .untilAsserted(() ->
                            assertThat(deployment.tail("stamps").jsonLines()).hasSize(100));
            assertThat(assertClean(deployment.audit(topic, "--checkpoint", checkpoint, "--outputs"))
                            .path("rfc3161_batches")
                            .asLong())
                    .isPositive();
            Path out = folder.resolve("pairs");
            Cli.Result export = deployment.export(out, "--ers");
            assertThat(export.status()).isEqualTo(3);
            assertThat(export.err()).contains("40 stamps have no evidence record");
            assertThat(out.toFile().list((parent, name) -> name.endsWith(".ers")))
                    .hasSize(80);
            assertThat(out.toFile().list((parent, name) -> name.endsWith(".ksig")))
                    .hasSize(100);
            assertThat(verify(out, "--trust-cert", signer.gateway.trustCertificate())
                            .status())
                    .isZero();
        }
    }

    @Test
    void aRangeThatEndsInAnOutageOfTheGatewayGetsItsLateSignatures() throws Exception {
        try (Signer signer = new Signer(folder.resolve("gateway"))) {
            deployment.values.putAll(Sandbox.settingsOf(signer.gateway));
            deployment.values.putAll(Map.of("anchors", "ksi,rfc3161", "batch.max.records", "1"));
            start();
            signer.gateway.setOffline(true);
            write(5);
            for (int partition = 0; partition < 2; partition++) {
                String last = "/v1/records/" + topic + "/" + partition + "/4";
                await().atMost(PATIENCE).until(() -> new String(get(last), UTF_8).contains("\"round\""));
            }
            Instant until = Instant.now().plusSeconds(2);
            // A search looks 11 s past its range, for the rounds.
            await().atMost(PATIENCE).until(() -> Instant.now().isAfter(until.plusSeconds(12)));
            signer.gateway.setOffline(false);
            await().atMost(PATIENCE)
                    .until(() -> deployment.tail("stamps").jsonLines().size() == 10);

            assertThat(deployment
                            .export(folder.resolve("range"), "--topic", topic, "--until", until)
                            .out())
                    .contains("\"ksi\":10,");
        }
    }

    @Test
    void trustInAnAuthorityVouchesForNoKsiSignature() throws Exception {
        try (Signer signer = new Signer(folder.resolve("gateway"))) {
            deployment.values.putAll(Sandbox.settingsOf(signer.gateway));
            deployment.values.put("anchors", "ksi,rfc3161");
            start();
            write(3);
            await().atMost(PATIENCE)
                    .untilAsserted(() -> assertThat(deployment
                                    .export(folder.resolve("both"), "--ers")
                                    .out())
                            .contains("\"ksi\":6,\"rfc3161\":6"));
            deployment.export(folder.resolve("ksi"));
            deployment.export(folder.resolve("whole"), "--topic", topic, "--complete");
        }

        assertThat(verify(folder.resolve("both")).status()).isZero();
        assertThat(verify(folder.resolve("ksi")).status()).isEqualTo(3);
        assertThat(assertClean(verify(folder.resolve("whole"), "--summary")).path("signers"))
                .isEmpty();
        Path signature = folder.resolve("both/" + topic + "-0-1.ksig");
        Files.write(signature, Files.readAllBytes(folder.resolve("both/" + topic + "-0-1.ers")));
        assertThat(verify(folder.resolve("both")).status()).isEqualTo(1);
    }

    @Test
    void batchesThatAwaitTheirRoundAreNamedAndNeverCalledForged() throws Exception {
        authority.answerWith((exchange, request) -> OpensslAuthority.send(exchange, 503, "text/plain", new byte[0]));
        start();
        write(3);
        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThat(deployment
                                .export(folder.resolve("pairs"), "--ers")
                                .err())
                        .contains("await their round"));
        try (Signer signer = new Signer(folder.resolve("gateway"))) {
            deployment.values.putAll(Sandbox.settingsOf(signer.gateway));
            deployment.values.put("anchors", "ksi");
            start();
            write(3);
            await().atMost(PATIENCE).until(() -> deployment.tail("stamps").out().contains("\"offset\":5"));
            stop();

            assertThat(deployment
                            .export(folder.resolve("whole"), "--topic", topic, "--complete")
                            .status())
                    .isEqualTo(3);
            assertThat(findings(verify(folder.resolve("whole"), "--trust-cert", signer.gateway.trustCertificate())))
                    .isNotEmpty()
                    .allMatch(finding -> finding.startsWith("unverified"));
        }
    }

    @Test
    void aCheckpointLeavesAcceptedJunkBehindAndShowsThatRoundsWereRemoved() throws Exception {
        try (Signer signer = new Signer(folder.resolve("gateway"))) {
            deployment.values.putAll(Sandbox.settingsOf(signer.gateway));
            deployment.values.put("anchors", "ksi,rfc3161");
            start();
            write(3);
            await().atMost(PATIENCE)
                    .until(() -> deployment.tail("rounds").jsonLines().size(), rounds -> rounds > 0);
            awaitStamped();
            stop();
            Deployment.write(deployment.names.sealed(), List.of(Event.of("junk", "junk")));
            Deployment.write(deployment.names.rounds(), List.of(Event.of("junk", "junk")));
            Path checkpoint = folder.resolve("checkpoint.json");
            assertThat(findings(deployment.audit(topic, "--write-checkpoint", checkpoint, "--accept-findings")))
                    .hasSize(2);
            assertClean(deployment.audit(topic, "--checkpoint", checkpoint));

            Deployment.makeAnew(deployment.names.rounds());

            assertThat(findings(deployment.audit(topic, "--checkpoint", checkpoint)))
                    .contains("chain_broken 0");
        }
    }
}

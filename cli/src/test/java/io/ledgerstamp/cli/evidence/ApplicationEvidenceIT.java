package io.ledgerstamp.cli.evidence;

import static io.ledgerstamp.cli.evidence.Audits.assertClean;
import static io.ledgerstamp.cli.evidence.Audits.assertFindings;
import static io.ledgerstamp.cli.evidence.Audits.findings;
import static io.ledgerstamp.cli.evidence.Deployment.topicWith;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.ledgerstamp.app.Application;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.cli.Cli;
import io.ledgerstamp.evidence.internal.batch.Sha256;
import io.ledgerstamp.internal.Hex;
import io.ledgerstamp.ledger.Network;
import io.ledgerstamp.sandbox.traffic.GeneratedTransaction;
import io.ledgerstamp.sandbox.traffic.Traffic;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Audits and exports of what the application itself has stamped. */
class ApplicationEvidenceIT {
    private static final Duration PATIENCE = Duration.ofSeconds(90);

    private final List<Event> events = Event.numbered(50);

    @TempDir
    Path folder;

    @Test
    void anExportGivesTheEmittedSignaturesAndThoseThatWereNeverEmitted() throws Exception {
        String emitting = topicWith(events);
        String batchesOnly = topicWith(events);
        Path out = folder.resolve("evidence");
        try (Signer signer = new Signer(folder.resolve("gateway"))) {
            Deployment deployment = eventsOnly(signer, emitting + "," + batchesOnly);
            deployment.values.put("batches.only.topics", batchesOnly);
            runUntil(deployment, () -> {
                assertThat(assertClean(deployment.audit(emitting, "--outputs"))
                                .path("matched")
                                .asLong())
                        .isEqualTo(50);
                assertThat(assertClean(deployment.audit(batchesOnly, "--outputs"))
                                .path("matched")
                                .asLong())
                        .isEqualTo(50);
            });

            assertThat(deployment.export(out).status()).isZero();

            List<JsonNode> emitted = deployment.tail("stamps").jsonLines();
            assertThat(emitted).hasSize(50);
            for (JsonNode stamp : emitted) {
                assertThat(out.resolve(emitting + "-0-" + stamp.at("/source/offset") + ".ksig"))
                        .hasBinaryContent(
                                HexFormat.of().parseHex(stamp.path("signature").asText()));
            }
            GuardtimeVerifier sdk = new GuardtimeVerifier(signer.gateway);
            for (int offset = 0; offset < 50; offset++) {
                String name = batchesOnly + "-0-" + offset;
                assertThat(out.resolve(name + ".bin")).hasContent("value " + offset);
                sdk.assertSigns(
                        Files.readAllBytes(out.resolve(name + ".ksig")),
                        Sha256.of(Files.readAllBytes(out.resolve(name + ".bin"))));
            }
        }
    }

    @Test
    void anExportByHashAsksTheInstanceAndReadsAllBatchesOnlyWithoutIt() throws Exception {
        try (Signer signer = new Signer(folder.resolve("gateway"))) {
            Deployment deployment = new Deployment(signer.gateway);
            deployment.values.putAll(Map.of(
                    "http.port",
                    "0",
                    "http.token",
                    "secret",
                    "topic.partitions",
                    "1",
                    "index.enabled",
                    "false",
                    "batch.max.records",
                    "1"));
            Traffic traffic = Traffic.builder(Network.XRPL).build();
            List<GeneratedTransaction> sent =
                    Stream.generate(traffic::next).limit(100).toList();
            String hash = sent.get(70).hash().toString();
            try (Application application = Application.start(Settings.of(deployment.values))) {
                Deployment.write(deployment.names.batches(), List.of(Event.of("junk", "junk")));
                Deployment.write(
                        deployment.names.raw(),
                        sent.stream()
                                .map(each -> Event.of(null, Hex.of(each.blob())))
                                .toList());
                deployment.values.put(
                        "http.port", Integer.toString(application.uri().getPort()));
                await().atMost(PATIENCE)
                        .until(() -> deployment
                                        .export(folder.resolve("asked"), "--hash", hash)
                                        .status()
                                == 0);
                assertThat(folder.resolve("asked").resolve(hash + ".bin"))
                        .hasBinaryContent(sent.get(70).blob());

                deployment.values.put("http.token", "wrong");
                Cli.Result refused = deployment.export(folder.resolve("read"), "--hash", hash);
                assertThat(refused.err()).contains("refused http.token, so all batches are read", "is not a batch");
                assertThat(folder.resolve("read").resolve(hash + ".ksig")).exists();
            }
        }
    }

    @Test
    @Tag("slow")
    void recordsThatWereDeletedUnreadAreAGapEvenWhereRetentionWouldExcuseThem() throws Exception {
        String topic = topicWith(events.subList(0, 10), Map.of("retention.bytes", "1000000"));
        try (Signer signer = new Signer(folder.resolve("gateway"))) {
            Deployment deployment = eventsOnly(signer, topic);
            runUntil(deployment, () -> assertThat(deployment.audit(topic).out()).contains("\"matched\":10,"));
            Deployment.write(topic, events.subList(10, 50));
            Deployment.deleteBefore(topic, 30);

            runUntil(deployment, () -> assertThat(deployment.audit(topic).out()).contains("\"matched\":20,"));

            assertFindings(deployment.audit(topic), "gap 10-29");
        }
    }

    @Test
    @Tag("slow")
    void anApplicationThatStartsAgainFromNothingIsReported() throws Exception {
        String topic = topicWith(events);
        try (Signer signer = new Signer(folder.resolve("gateway"))) {
            Deployment deployment = eventsOnly(signer, topic);
            runUntil(deployment, () -> assertClean(deployment.audit(topic)));

            deployment.values.put("application.id", topic + "-again");
            runUntil(
                    deployment,
                    () -> assertThat(findings(deployment.audit(topic)))
                            .anyMatch(finding -> finding.startsWith("chain_restarted 0")));
        }
    }

    private static Deployment eventsOnly(Signer signer, String topics) {
        Deployment deployment = new Deployment(signer.gateway);
        deployment.values.putAll(
                Map.of("ledger.enabled", "false", "events.topics", topics, "http.port", "0", "topic.partitions", "2"));
        return deployment;
    }

    private static void runUntil(Deployment deployment, Runnable assertion) {
        try (Application application = Application.start(Settings.of(deployment.values))) {
            await().atMost(PATIENCE).until(application::isReady);
            await().atMost(PATIENCE).pollInterval(Duration.ofMillis(500)).untilAsserted(assertion::run);
        }
    }
}

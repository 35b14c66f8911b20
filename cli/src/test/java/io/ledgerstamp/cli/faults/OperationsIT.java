package io.ledgerstamp.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.ledgerstamp.cli.Cli;
import io.ledgerstamp.cli.Ledgers;
import io.ledgerstamp.sandbox.host.Ports;
import io.ledgerstamp.sandbox.node.SandboxNode;
import java.net.ConnectException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** What an operator sees of an instance: its metrics, its probes and its way of stopping. */
@Tag("slow")
@Timeout(value = 15, unit = TimeUnit.MINUTES)
class OperationsIT {
    private static final Path MONITORING =
            Path.of(System.getProperty("ledgerstamp.root"), "helm/ledgerstamp/monitoring");
    private static final Pattern METRIC = Pattern.compile("\\b(ledgerstamp|kafka|jvm|process)_\\w+");

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    @Test
    void exportsEveryMetricThatTheAlertsTheDashboardAndTheManualName() throws Exception {
        String text = Files.readString(MONITORING.resolve("alerts.yaml"))
                + Instance.JSON.readTree(MONITORING.resolve("dashboard.json").toFile())
                + Files.readString(MONITORING.resolve("../../../topology-docs/reference/operating.md"));
        Set<String> named =
                METRIC.matcher(text).results().map(MatchResult::group).collect(Collectors.toSet());
        assertThat(named).contains("ledgerstamp_ingest_cursor", "kafka_stream_thread_commit_latency_avg");

        try (Rig rig = rigWith(Map.of("anchors", "ksi,rfc3161"), Sabotage.NONE);
                SandboxNode node = new SandboxNode(Ledgers.chain(3, 1))) {
            rig.start(1);
            rig.load().pause();
            Instance instance = rig.running().get(0);
            int port = Ports.free(InetAddress.getLoopbackAddress());
            Cli ingest = Cli.start(
                    "ingest",
                    "--config=" + rig.sandbox().settingsFile(),
                    "--from=1",
                    "--node=" + node.url("http"),
                    "--set=ingest.http.port=" + port);
            try {
                Patience.await("ingest writing")
                        .ignoreException(ConnectException.class)
                        .until(() -> Instance.get(port, "/metrics").body().contains("ledgerstamp_ingest_cursor 3"));
                Patience.await("every metric")
                        .untilAsserted(() -> assertThat(
                                        namesIn(instance.get("/metrics").body()
                                                + Instance.get(port, "/metrics").body()))
                                .containsAll(named));
            } finally {
                ingest.stop();
            }

            assertThat(namesIn(instance.get("/metrics").body()))
                    .as("metrics of stores, whose reading can crash the process")
                    .noneMatch(name -> name.matches("kafka_stream_state_(?!updater_).*"));

            // Ingest writes in transactions, whose markers must not pass for unread records.
            long before = rig.load().sent();
            Patience.await("the ingested records").until(() -> instance.metric("ledgerstamp_records_total") > before);
            Patience.letPass(Duration.ofSeconds(4));
            Patience.await("no lag").until(() -> instance.metric("ledgerstamp_consumer_lag") == 0);
            assertThat(instance.metric("ledgerstamp_consumer_stalled_seconds")).isZero();
        }
    }

    @Test
    void outageOfKafkaIsReportedAndLeavesTheInstanceLive() throws Exception {
        Map<String, String> settings = new HashMap<>(Rig.QUICK_RECOVERY);
        settings.putAll(Map.of("kafka.admin.request.timeout.ms", "3000", "kafka.max.block.ms", "3000"));
        try (Rig rig = rigWith(settings, Sabotage.NONE)) {
            rig.start(1);
            Instance instance = rig.running().get(0);

            rig.brokers().stop();
            Patience.await("the outage showing").until(() -> instance.metric("ledgerstamp_kafka_up") == 0);
            assertThat(instance.status().get("problems").toString()).contains("did not answer");
            // Longer than the time-outs of a call, a session and a transaction.
            Patience.await("liveness").during(Duration.ofSeconds(10)).until(() -> {
                rig.requireLive();
                return true;
            });

            rig.brokers().start();
            Patience.await("the outage ending").until(() -> instance.metric("ledgerstamp_kafka_up") == 2);
            rig.verify();
        }
    }

    @Test
    void livenessFailsWhenThreadsKeepDying() throws Exception {
        try (Rig rig = rigWith(Rig.QUICK_RECOVERY, Sabotage.DYING_THREADS)) {
            Instance instance = rig.idleInstance().start();
            instance.awaitReady();
            rig.requireLive();

            rig.load().resume();

            Patience.await("liveness failing").until(() -> instance.probe("live") == 503);
            assertThat(instance.metric("ledgerstamp_pipeline_failures_total")).isGreaterThanOrEqualTo(4);
            assertThat(instance.status().get("problems").toString()).contains("failed");
            Patience.await("the stall showing")
                    .until(() -> instance.metric("ledgerstamp_consumer_stalled_seconds") > 0);
        }
    }

    @Test
    void sigtermStampsAllThatWasRead() throws Exception {
        try (Rig rig = rigWith(Map.of("batch.max.wait", "1h"), Sabotage.NONE)) {
            Instance instance = rig.idleInstance().start();
            rig.load().resume();
            Patience.await("some input").until(() -> rig.load().sent() >= 200);
            rig.load().pause();
            rig.awaitInputCommitted();
            assertThat(rig.seen().stamps().entries()).isZero();

            assertThat(instance.terminate()).isZero();

            Tally expected = rig.load().expected().stamps();
            rig.awaitOutputs("the stamps", () -> rig.seen().stamps().hasReached(expected.ends()));
            assertThat(rig.seen().stamps().differencesFrom(expected)).isEmpty();
        }
    }

    private Rig rigWith(Map<String, String> settings, Sabotage sabotage) throws Exception {
        return new Rig(folder, new Rig.Plan(1, 100, 0.5, settings, sabotage));
    }

    private static Set<String> namesIn(String scrape) {
        return scrape.lines()
                .filter(line -> !line.startsWith("#"))
                .map(line -> line.split("[{ ]", 2)[0])
                .collect(Collectors.toSet());
    }
}

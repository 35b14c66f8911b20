package io.ledgerstamp.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.cli.replay.Ledger;
import io.ledgerstamp.cli.replay.ReplayNode;
import io.ledgerstamp.testing.cluster.TestCluster;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Replay nodes and fresh topics for one test of ingest. */
final class IngestRig implements AutoCloseable {
    private final List<ReplayNode> nodes = new ArrayList<>();
    private final Path config;

    IngestRig(Path folder) {
        Map<String, String> settings = TestCluster.newSettings();
        settings.putAll(
                Map.of("topic.partitions", "1", "kafka.fetch.max.wait.ms", "20", "kafka.retry.backoff.ms", "20"));
        config = ConfigFile.write(folder, settings);
    }

    Settings settings() {
        return Settings.load(config, Map.of(), List.of());
    }

    ReplayNode node(List<Ledger> ledgers) {
        nodes.add(new ReplayNode(ledgers));
        return nodes.get(nodes.size() - 1);
    }

    /** The arguments of the command, with options that are split at spaces. */
    Object[] ingest(String options) {
        List<Object> arguments = new ArrayList<>(List.of("ingest", "--config", config));
        arguments.addAll(List.of(options.split(" ")));
        return arguments.toArray();
    }

    List<JsonNode> committed(String topic) {
        return Cli.run("tail", "--config", config, "--until-end", topic).jsonLines();
    }

    /** Each transaction of these ledgers is on the input topic once, in order of execution, and nothing else is. */
    void assertDelivered(List<Ledger> ledgers) {
        List<String> expected = ledgers.stream()
                .flatMap(ledger -> ledger.transactions().entrySet().stream()
                        .sorted(Comparator.comparing(Map.Entry::getValue))
                        .map(entry -> ledger.index() + " " + entry.getKey() + " " + entry.getValue()))
                .toList();
        await().pollDelay(Duration.ZERO)
                .untilAsserted(() -> assertThat(committed("raw"))
                        .extracting(record -> record.get("ledger_index") + " "
                                + record.get("tx_blob").asText() + " "
                                + record.get("meta_blob").asText())
                        .isEqualTo(expected));
    }

    @Override
    public void close() {
        nodes.forEach(ReplayNode::close);
    }
}

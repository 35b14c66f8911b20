package io.ledgerstamp.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.Network;
import io.ledgerstamp.ledger.Reason;
import io.ledgerstamp.ledger.input.Reading;
import io.ledgerstamp.ledger.input.TransactionReader;
import io.ledgerstamp.sandbox.traffic.GeneratedTransaction;
import io.ledgerstamp.sandbox.traffic.Traffic;
import io.ledgerstamp.testing.cluster.TestCluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SendCommandIT {
    @Test
    void everyItemReachesTheInputTopicAndTheUnreadableOnesStayRefused(@TempDir Path folder) throws IOException {
        Map<String, String> settings = TestCluster.newSettings();
        settings.putAll(Map.of("topic.partitions", "1", "input.max.bytes", "2MiB"));
        Path config = ConfigFile.write(folder, settings);
        GeneratedTransaction good = Traffic.builder(Network.XRPL)
                .seed(1)
                .accounts(4)
                .forgedShare(0)
                .build()
                .next();
        String blob = HexFormat.of().formatHex(good.blob());
        Path file = Files.write(
                folder.resolve("rows.csv"),
                List.of(
                        "tx_blob,meta_blob,ledger_index,close_time",
                        blob + "," + HexFormat.of().formatHex(good.metadata()) + ",7,2024-05-18T00:01:02Z",
                        blob + ",,seven",
                        blob + "," + "00".repeat(2 << 20)));

        Cli.Result sent = Cli.run("send", "--config", config, file);

        assertThat(sent.status()).isZero();
        assertThat(sent.out()).contains("Sent 3 records", "2 unreadable");
        assertThat(sent.err()).contains(file + ":3: UNREADABLE", file + ":4: TOO_LARGE");
        Cli.Result topic = Cli.run("tail", "--config", config, "--until-end", "raw");
        assertThat(topic.jsonLines()).hasSize(3);
        assertThat(topic.jsonLines().subList(1, 3))
                .extracting(SendCommandIT::reasonOnTopic)
                .containsExactly(Reason.UNREADABLE, Reason.TOO_LARGE);
        JsonNode readBack = Cli.runWithInput(topic.out().getBytes(UTF_8), "check", "--json", "-")
                .jsonLines()
                .get(0);
        assertThat(readBack.get("hash").asText()).isEqualTo(good.hash().toString());
        assertThat(readBack.get("keylets")).isNotEmpty();
        assertThat(readBack.get("ledger_index").asInt()).isEqualTo(7);
        assertThat(readBack.get("close_time").asText()).isEqualTo("2024-05-18T00:01:02Z");
    }

    private static Reason reasonOnTopic(JsonNode tailed) {
        byte[] value = HexFormat.of().parseHex(tailed.get("value").asText());
        return ((Reading.Refused) new TransactionReader(Definitions.of(Network.XRPL)).read(value)).reason();
    }
}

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
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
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

        List<JsonNode> again =
                Cli.run("send", "--json", "--config", config, file).jsonLines();
        assertThat(again.subList(0, 2))
                .extracting(line -> line.get("line") + " " + line.get("reason").asText())
                .containsExactly("3 UNREADABLE", "4 TOO_LARGE");
        assertThat(again.get(2))
                .hasToString("{\"topic\":\"" + settings.get("topic.prefix") + ".raw\",\"sent\":3,\"unreadable\":2}");
    }

    @Test
    void linesBecomeEventsHoweverTheFileWasSaved(@TempDir Path folder) throws IOException {
        Map<String, String> settings = TestCluster.newSettings();
        Path config = ConfigFile.write(folder, settings);
        String topic = TestCluster.uniqueName("orders");
        Path wide = Files.writeString(folder.resolve("wide.txt"), "\uFEFFcafé \r\n\r\ntwo", StandardCharsets.UTF_16LE);
        Path legacy = Files.writeString(
                folder.resolve("legacy.txt"),
                "café\n" + "x".repeat(1_000_001) + "\nthree\n",
                StandardCharsets.ISO_8859_1);

        Cli.Result sent = Cli.run("send", "--config", config, "--topic", topic, wide, legacy);

        assertThat(sent.status()).isEqualTo(2);
        assertThat(sent.err()).contains(legacy + ":1: UNREADABLE", legacy + ":2: TOO_LARGE");
        assertThat(Cli.run("tail", "--config", config, "--until-end", "--text", topic)
                        .jsonLines())
                .extracting(line -> line.get("text").asText())
                .containsExactly("café ", "two", "three");
        Path packed = folder.resolve("packed");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
            out.write("four\n".getBytes(UTF_8));
        }
        Path binary = Files.writeString(folder.resolve("binary"), "PK\3\4\0\nfragment\n");
        assertThat(Cli.run("send", "--config", config, "--topic", topic, packed, binary)
                        .out())
                .contains("Sent 1 record", "1 unreadable");
        assertThat(Cli.run("send", "--config", config, "--topic", topic, Files.createFile(folder.resolve("empty")))
                        .status())
                .isEqualTo(2);
        assertThat(Cli.run("send", "--config", config, "--topic", "a/b", wide).err())
                .contains("--topic: expected");
        assertThat(Cli.run("send", "--config", config, "--topic", settings.get("topic.prefix") + ".batches", wide)
                        .err())
                .contains("Ledgerstamp's own topics");
    }

    private static Reason reasonOnTopic(JsonNode tailed) {
        byte[] value = HexFormat.of().parseHex(tailed.get("value").asText());
        return ((Reading.Refused) new TransactionReader(Definitions.of(Network.XRPL)).read(value)).reason();
    }
}

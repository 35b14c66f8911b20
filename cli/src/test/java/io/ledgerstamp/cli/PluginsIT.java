package io.ledgerstamp.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.ledgerstamp.cli.Installation.Launched;
import io.ledgerstamp.testing.cluster.TestCluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class PluginsIT {
    @TempDir
    Path folder;

    private Installation installation;

    @BeforeEach
    void install() throws IOException {
        installation = Installation.production(folder.resolve("a home"), folder);
    }

    @AfterEach
    void stop() {
        installation.close();
    }

    @Test
    void kafkaFindsAClassOnceItsJarIsInThePluginsFolder() throws Exception {
        Launched without = send(Map.of());
        assertThat(without.exitStatus()).as(without.output()).isEqualTo(2);
        assertThat(without.output()).contains(PluginJar.CLASS_NAME).doesNotContain(PluginJar.GREETING);

        PluginJar.build(folder.resolve("a home/plugins"), folder);
        Launched with = send(Map.of());

        assertThat(with.exitStatus()).as(with.output()).isZero();
        assertThat(with.output()).contains(PluginJar.GREETING);
    }

    @Test
    void aVariableNamesAnotherFolderAndIsNotTakenForASetting() throws Exception {
        PluginJar.build(folder.resolve("my jars"), folder);

        Launched send = send(Map.of("LEDGERSTAMP_PLUGINS", "my jars"));

        assertThat(send.exitStatus()).as(send.output()).isZero();
        assertThat(send.output()).contains(PluginJar.GREETING);
    }

    @Test
    void refusesAFolderThatIsNotThere() throws Exception {
        Launched version = installation.start(Map.of("LEDGERSTAMP_PLUGINS", "absent"), List.of("--version"));

        assertThat(version.exitStatus()).isEqualTo(2);
        assertThat(version.output()).hasLineCount(1).contains("LEDGERSTAMP_PLUGINS", "absent");
    }

    private Launched send(Map<String, String> environment) throws IOException {
        Map<String, String> settings = TestCluster.newSettings();
        settings.putAll(PluginJar.SETTINGS);
        Path examples = Path.of(System.getProperty("ledgerstamp.root"), "examples/transactions.jsonl");
        Path input = Files.write(
                folder.resolve("one.jsonl"), Files.readAllLines(examples).subList(0, 1));
        String config = ConfigFile.write(folder, settings).toString();
        return installation.start(environment, List.of("send", "--config", config, input.toString()));
    }
}

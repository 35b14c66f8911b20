package io.ledgerstamp.app.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ledgerstamp.app.kafka.KafkaClients;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
    @TempDir
    Path folder;

    @Test
    void letsVariablesOverrideTheFileAndFlagsOverrideBoth() throws IOException {
        Settings settings = Settings.load(
                file("topic.prefix=file\ntopic.partitions=1\nbatch.max.wait=2s\n".getBytes(UTF_8)),
                Map.of("LEDGERSTAMP_TOPIC_PREFIX", "variable", "LEDGERSTAMP_TOPIC_PARTITIONS", "2", "HOME", "x"),
                List.of("topic.prefix=flag"));

        assertThat(settings.get(TopicSettings.PREFIX)).isEqualTo("flag");
        assertThat(settings.get(TopicSettings.PARTITIONS)).isEqualTo(2);
        assertThat(settings.get(PipelineSettings.BATCH_MAX_WAIT)).isEqualTo(Duration.ofSeconds(2));
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false", "UTF-16BE,false", "windows-1252,false"
    })
    void readsAFileAsWindowsSavesIt(String charset, boolean mark) throws IOException {
        String text = (mark ? "\uFEFF" : "") + "Our settings\r\n\r\n# caf\u00e9\r\n Topic.Prefix = ours \r\n"
                + "events.topics=a,\\\r\n  b\r\n";
        Settings settings = Settings.load(file(text.getBytes(Charset.forName(charset))), Map.of(), List.of());

        assertThat(settings.get(TopicSettings.PREFIX)).isEqualTo("ours");
        assertThat(settings.get(PipelineSettings.EVENT_TOPICS)).containsExactly("a", "b");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "event.topics=a | line 1): no such setting; did you mean events.topics?",
                "bootstrap.servers=a | did you mean kafka.bootstrap.servers?",
                "kafka.bootstrap.server=a | Kafka has no such setting; did you mean kafka.bootstrap.servers?",
                "kafka.producer.linger.ms=soon | Invalid value soon",
                "kafka.processing.guarantee=at_least_once | its guarantees rest on it",
                "kafka.plugin.isolation.level=read_uncommitted | its guarantees rest on it",
                "kafka.topic.cleanup.policy=delete | its guarantees rest on it",
                "kafka.topic.retention.ms=1000 | its guarantees rest on it",
                "kafka.topic.min.insync.replica=2 | did you mean kafka.topic.min.insync.replicas?",
                "kafka.producer.session.timeout.ms=9000 | did you mean kafka.session.timeout.ms?",
                "kafka.producer.acks=1 | must be all",
                "kafka.producer.max.request.size=1048576 | must be at least 8388608",
                "kafka.topic.max.message.bytes=1048576 | must be at least 8388608",
                "state.dir=~/state | without quotes or ~",
                "state.dir=\"/state\" | without quotes or ~",
                "batch.max.wait=5 | expected a duration in ms, s, m, h or d, from 10ms to 1h, got \"5\"",
                "topic.partitions=0 | expected a whole number from 1 to 4096",
                "ledger.enabled=yes | expected true or false",
                "network xahau | line 1: expected NAME=VALUE",
                "topic.prefixes.file=/x | no such setting"
            })
    void namesWhatIsWrongAndWhere(String line, String message) throws IOException {
        Path file = file(line.getBytes(UTF_8));

        assertThatThrownBy(() -> Settings.load(file, Map.of(), List.of()))
                .isInstanceOf(SettingException.class)
                .hasMessageContaining(file.toString())
                .hasMessageContaining(message);
    }

    @Test
    void passesOnKafkaSettingsThatKeepTheGuarantees() {
        Settings settings = Settings.of(Map.of(
                "input.max.bytes", "2MiB",
                "kafka.acks", "all",
                "kafka.max.request.size", "3000000",
                "kafka.restore.consumer.max.poll.records", "100",
                "kafka.topic.min.insync.replicas", "2",
                "kafka.plugin.topic.vendor.placement", "east"));

        assertThat(settings.kafka()).hasSize(5).containsEntry("topic.vendor.placement", "east");
    }

    @Test
    void guessesNoCodePageForAValueOrASecret() throws IOException {
        Path file = file("state.dir=donn\u00e9es".getBytes(Charset.forName("windows-1252")));

        assertThatThrownBy(() -> Settings.load(file, Map.of(), List.of()))
                .hasMessageContaining("line 1: this is not UTF-8");
        assertThatThrownBy(() -> Settings.of(Map.of("kafka.ssl.key.password.file", file.toString())))
                .hasMessageContaining("this is not UTF-8");
    }

    @Test
    void neverQuotesALineOrAUrlThatMayHoldASecret() throws IOException {
        for (String text : List.of("topic.prefix=a\nhunter2", "schema.registry.url=ftp://me:hunter2@host")) {
            Path file = file(text.getBytes(UTF_8));
            assertThatThrownBy(() -> Settings.load(file, Map.of(), List.of()))
                    .isInstanceOf(SettingException.class)
                    .hasMessageNotContaining("hunter2");
        }
    }

    @Test
    void takesSecretsFromFilesAndPassesKafkasToEveryClient() throws IOException {
        Path secret = file("\uFEFFhunter2\r\n".getBytes(UTF_8));
        Settings settings = Settings.of(Map.of(
                "kafka.bootstrap.servers", "localhost:1",
                "kafka.ssl.key.password.file", secret.toString(),
                "schema.registry.bearer.auth.token.file", secret.toString()));

        assertThat(settings.get(RegistrySettings.TOKEN)).isEqualTo("hunter2");
        assertThat(List.of(
                        KafkaClients.admin(settings),
                        KafkaClients.consumer(settings),
                        KafkaClients.producer(settings),
                        KafkaClients.streams(settings, Map.of())))
                .allSatisfy(client -> assertThat(client).containsEntry("ssl.key.password", "hunter2"));
    }

    @Test
    void takesAnySettingFromAFileAsKubernetesSecretsGiveThem() throws IOException {
        Path servers = file("kafka:9092\n".getBytes(UTF_8));
        Settings settings = Settings.of(Map.of(
                "kafka.bootstrap.servers.file",
                servers.toString(),
                "kafka.sasl.oauthbearer.assertion.file",
                "/assertion",
                "ksi.aggregator.user.file",
                file("alice".getBytes(UTF_8)).toString(),
                "definitions.file",
                "/definitions.json"));

        assertThat(settings.kafka())
                .isEqualTo(Map.of("bootstrap.servers", "kafka:9092", "sasl.oauthbearer.assertion.file", "/assertion"));
        assertThat(settings.get(KsiSettings.AGGREGATOR_USER)).containsExactly("alice");
        assertThat(settings.get(LedgerSettings.DEFINITIONS)).isEqualTo(Path.of("/definitions.json"));
    }

    @ParameterizedTest
    @CsvSource({"http.port.file,hunter2", "kafka.producer.linger.ms.file,hunter2", "kafka.max.request.size.file,4711"})
    void checksAValueFromAFileWithoutQuotingIt(String name, String value) throws IOException {
        Path file = file(value.getBytes(UTF_8));

        assertThatThrownBy(() -> Settings.of(Map.of(name, file.toString())))
                .isInstanceOf(SettingException.class)
                .hasMessageStartingWith(name)
                .hasMessageNotContaining("no such setting")
                .hasMessageNotContaining(value);
    }

    @Test
    void ignoresTheVariablesThatKubernetesMakesForAServiceOfOurName() {
        Map<String, String> environment = Map.of(
                "LEDGERSTAMP_SERVICE_HOST", "localhost",
                "LEDGERSTAMP_HTTP_PORT", "tcp://localhost:80",
                "LEDGERSTAMP_PORT_80_TCP_ADDR", "localhost",
                "LEDGERSTAMP_TOPIC_PREFIX", "ours");

        assertThat(Settings.load(null, environment, List.of()).get(TopicSettings.PREFIX))
                .isEqualTo("ours");
    }

    private Path file(byte[] content) throws IOException {
        return Files.write(Files.createTempFile(folder, "settings", ".properties"), content);
    }
}

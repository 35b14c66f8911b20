package io.ledgerstamp.cli.evidence;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ledgerstamp.app.config.PipelineSettings;
import io.ledgerstamp.cli.Cli;
import io.ledgerstamp.internal.FileLocks;
import io.ledgerstamp.sandbox.Sandbox;
import io.ledgerstamp.sandbox.gateway.GatewayOptions;
import io.ledgerstamp.sandbox.gateway.SandboxGateway;
import io.ledgerstamp.sandbox.host.Ports;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each fault of a deployment, with the setting that the doctor must name. Missing ACLs are in {@code SecuredBrokerIT}. */
class DoctorIT {
    @TempDir
    static Path folder;

    private static SandboxGateway gateway;
    private static SandboxGateway stranger;

    private final Deployment deployment = new Deployment(gateway);

    @BeforeEach
    void leaveTheUsualPortAlone() {
        deployment.values.put("http.port", "0");
    }

    @BeforeAll
    static void start() throws IOException {
        gateway = SandboxGateway.start(folder.resolve("gateway"), GatewayOptions.defaults());
        stranger = SandboxGateway.start(folder.resolve("stranger"), GatewayOptions.defaults());
    }

    @AfterAll
    static void stop() {
        gateway.close();
        stranger.close();
    }

    @Test
    void soundDeploymentPassesAndIsLeftAsItWas() throws Exception {
        Path state = folder.resolve("state");
        deployment.values.put("state.dir", state.toString());

        Cli.Result result = deployment.run(Stream.of("doctor", "--json"));

        assertThat(result.status()).as(result.out()).isZero();
        assertThat(result.jsonLines())
                .extracting(line -> line.get("check").asText())
                .containsSubsequence(
                        "settings",
                        "broker",
                        "acls",
                        "topics",
                        "state",
                        "registry",
                        "gateway",
                        "trust",
                        "signing",
                        "clock",
                        "disk");
        assertThat(Deployment.ADMIN.listTopics().names().get())
                .noneMatch(topic -> topic.startsWith(deployment.names.prefix() + "."));
        assertThat(state).doesNotExist();
        deployment.values.put("auto.register.schemas", "false");
        assertThat(failure("registry")).contains("is not registered");
    }

    @Test
    void wrongGatewayKeyIsNamedAndNotShown() {
        deployment.values.put("ksi.aggregator.key", "mistyped-key");

        assertThat(failure("gateway")).contains("ksi.aggregator.key").doesNotContain("mistyped-key");
    }

    @Test
    void unreachableRegistryAndAuthorityAreNamed() throws IOException {
        String nobody = "http://127.0.0.1:" + Ports.free(InetAddress.getLoopbackAddress());
        Map<String, String> sound = new HashMap<>(deployment.values);
        deployment.values.put("schema.registry.url", nobody);
        assertThat(failure("registry")).contains("schema.registry.url");

        deployment.values.putAll(sound);
        deployment.values.putAll(Map.of(
                "anchors",
                "rfc3161",
                "rfc3161.urls",
                nobody,
                "rfc3161.trust.file",
                sound.get("ksi.publications.trust.cert")));
        assertThat(failure("authority")).contains("no connection could be made", "rfc3161.urls");
    }

    @Test
    void untrustedPublicationsFileIsNamed() {
        deployment.values.put(
                "ksi.publications.trust.cert", Sandbox.settingsOf(stranger).get("ksi.publications.trust.cert"));

        assertThat(failure("trust")).contains("ksi.publications.trust.cert");
    }

    @Test
    void publicationsFileOfAnotherServiceIsNamed() {
        Sandbox.settingsOf(stranger).forEach((name, value) -> {
            if (name.startsWith("ksi.publications.")) {
                deployment.values.put(name, value);
            }
        });

        assertThat(failure("signing")).contains("ksi.aggregator.url and ksi.publications.url");
    }

    @Test
    void topicLimitThatIsTooLowIsNamed() {
        Deployment.create(deployment.names.stamps(), 1, Map.of("max.message.bytes", "500000"));

        assertThat(failure("topics"))
                .contains(deployment.names.stamps() + " has max.message.bytes=500000", "raise that");
    }

    @Test
    void fileInPlaceOfTheStateFolderIsNamed() throws IOException {
        deployment.values.put(
                "state.dir",
                Files.createFile(folder.resolve("file")).resolve("state").toString());

        assertThat(failure("disk")).startsWith("state.dir: ");
    }

    @Test
    void takenPortAndStateFolderAreWarnedOf() throws IOException {
        Path state = Files.createDirectory(folder.resolve("taken"));
        try (ServerSocket port = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Closeable lock =
                        FileLocks.tryLock(state, PipelineSettings.STATE_LOCK).orElseThrow()) {
            deployment.values.putAll(Map.of("state.dir", state.toString(), "http.port", "" + port.getLocalPort()));

            assertThat(deployment.run(Stream.of("doctor")).out())
                    .contains("http.port: cannot listen", "state.dir: an instance is using");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"doctor", "run"})
    void allMissingSettingsAreListedAtOnce(String command) {
        Cli.Result result = Cli.run(command);

        assertThat(result.status()).isNotZero();
        assertThat(result.out() + result.err())
                .contains(
                        "kafka.bootstrap.servers, schema.registry.url, ksi.aggregator.url, ksi.aggregator.user, ksi.aggregator.key: must be set");
    }

    /** The message of the only failure, which must be that check's. */
    private String failure(String check) {
        Cli.Result result = deployment.run(Stream.of("doctor", "--json"));
        List<JsonNode> failures = result.jsonLines().stream()
                .filter(line -> line.get("status").asText().equals("FAIL"))
                .toList();
        assertThat(failures)
                .as(result.out() + result.err())
                .extracting(line -> line.get("check").asText())
                .containsExactly(check);
        assertThat(result.status()).isEqualTo(1);
        return failures.get(0).get("message").asText();
    }
}

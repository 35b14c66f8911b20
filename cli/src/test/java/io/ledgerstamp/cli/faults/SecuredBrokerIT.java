package io.ledgerstamp.cli.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ledgerstamp.app.kafka.Topics;
import io.ledgerstamp.cli.Ledgers;
import io.ledgerstamp.ledger.Network;
import io.ledgerstamp.sandbox.node.SandboxNode;
import io.ledgerstamp.sandbox.traffic.GeneratedTransaction;
import io.ledgerstamp.sandbox.traffic.Traffic;
import io.ledgerstamp.testing.TestCertificate;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every command that talks to Kafka, as a process that logs all it can, against a {@link SecuredSandbox}. */
@Tag("slow")
@Timeout(value = 20, unit = TimeUnit.MINUTES)
class SecuredBrokerIT {
    private static final String[] AUTHORIZATION = {"Authorization", "Bearer " + SecuredSandbox.TOKEN};
    private static final int SENT = 20;

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    static Path folder;

    private static SecuredSandbox sandbox;
    private static SandboxNode node;
    private static Path transactions;

    @BeforeAll
    static void start() throws Exception {
        sandbox = new SecuredSandbox(folder);
        node = new SandboxNode(Ledgers.chain(3, 5));
        transactions = Files.write(
                folder.resolve("transactions.jsonl"),
                Traffic.builder(Network.XRPL).forgedShare(0.3).build().take(SENT).stream()
                        .map(GeneratedTransaction::toJsonLine)
                        .toList());
    }

    @AfterAll
    static void stop() {
        node.close();
        sandbox.close();
    }

    @Test
    void everyCommandWorksWithTheListedAclsAndShowsNoSecret() throws Exception {
        List<String> options = List.of("--config=" + sandbox.configOf("run"), "--set=log.format=json");
        try (Instance instance = new Instance(folder, "secured", options, Sabotage.NONE).start()) {
            instance.awaitReady();
            run("send", "send", 0);
            run("ingest", "ingest", 0);
            Patience.await("the input being indexed")
                    .until(() -> Instance.JSON
                            .readTree(instance.get("/v1/status", AUTHORIZATION).body())
                            .at("/index/seed/complete")
                            .asBoolean());

            for (String page : List.of("/metrics", "/v1/status", "/openapi.json", "/health/ready")) {
                HttpResponse<String> response = instance.get(page, AUTHORIZATION);
                assertThat(response.statusCode()).as(page).isEqualTo(200);
                requireNoSecret(page, response.body());
            }
            JsonNode status = Instance.JSON.readTree(
                    instance.get("/v1/status", AUTHORIZATION).body());
            assertThat(status.get("problems"))
                    .map(JsonNode::asText)
                    .singleElement()
                    .asString()
                    .contains(SecuredSandbox.DENIED + " may not be read");
            assertThat(status.get("checks_off"))
                    .map(JsonNode::asText)
                    .singleElement()
                    .asString()
                    .endsWith("it needs DescribeConfigs on orders");
            HttpResponse<String> refusal = instance.get("/v1/status", "Authorization", AUTHORIZATION[1] + "-mistyped");
            assertThat(refusal.statusCode()).isEqualTo(401);
            requireNoSecret("a refusal", refusal.body());

            assertThat(instance.terminate()).isZero();
            String log = instance.log();
            requireNoSecret("the log", log);
            assertThat(log.contains("AuthorizationException") || log.contains("AUTHORIZATION_FAILED"))
                    .as("whether the log tells of a missing ACL")
                    .isFalse();
            requireJsonLines(log);
        }
        assertThat(run("doctor", "run", 1).lines().filter(line -> line.startsWith("FAIL")))
                .singleElement()
                .asString()
                .endsWith("Read on topic " + SecuredSandbox.DENIED);
        assertThat(run("doctor", "rebuild", 1)).contains("Write on topic ledgerstamp.batches");
        assertThat(run("tail", "tail", 0)).contains("\"topic\":\"orders\"", "\"topic\":\"ledgerstamp.raw\"");
        run("export", "export", 0);
        assertThat(folder.resolve("evidence/orders-0-0.ksig")).isNotEmptyFile();
        run("audit", "audit", 0);

        try (Topics topics = new Topics(sandbox.settingsOf("admin"))) {
            topics.admin()
                    .delete(topics.admin().topics().stream()
                            .filter(topic -> topic.endsWith("-changelog"))
                            .toList());
        }
        assertThat(run("rebuild", "rebuild", 0))
                .contains("orders/0: the chain goes on", "it is seeded with the state of ledger 1");
    }

    @ParameterizedTest
    @FieldSource("io.ledgerstamp.cli.faults.SecuredSandbox#COMMANDS")
    void wrongPasswordIsNamedAndNotShown(String command) throws Exception {
        String login = SecuredSandbox.login(command, SecuredSandbox.passwordOf("somebody-else"));

        assertThat(run(command, command, 2, fromFile("kafka.sasl.jaas.config", login)))
                .contains("ledgerstamp: kafka.sasl.* or kafka.ssl.*: Kafka at");
    }

    @Test
    void missingAclIsNamed() throws Exception {
        assertThat(run("run", "nobody", 2)).contains("check the ACLs");
        assertThat(run("doctor", "nobody", 1))
                .contains(
                        "Write on topic ledgerstamp.batches",
                        "Read on group ledgerstamp-ledger",
                        "Write on the transactional ids");
    }

    /** Kafka's parser quotes the word at which it stumbles. */
    @ParameterizedTest
    @ValueSource(strings = {"run", "tail"})
    void malformedLoginIsNamedAndNotShown(String command) throws Exception {
        String login =
                SecuredSandbox.login(command, "two " + SecuredSandbox.SECRET).replace("\"", "");

        assertThat(run(command, command, 2, fromFile("kafka.sasl.jaas.config", login), "--verbose"))
                .contains("kafka.sasl.jaas.config: missing or malformed");
    }

    @ParameterizedTest
    @ValueSource(strings = {"kafka.ssl.truststore.password", "ksi.aggregator.key"})
    void otherWrongSecretIsNotShown(String setting) throws Exception {
        assertThat(run("run", "run", 2, fromFile(setting, SecuredSandbox.SECRET + "-mistyped"), "--verbose"))
                .containsPattern("(?m)^ledgerstamp: .*(password|ksi.aggregator.key)");
    }

    private static String fromFile(String setting, String secret) throws IOException {
        return "--set=" + setting + ".file=" + sandbox.fileWith(secret);
    }

    /** Returns all that the command printed, less the log's lines. */
    private static String run(String command, String user, int status, String... options) throws Exception {
        List<String> arguments = new ArrayList<>(List.of(command, "--config=" + sandbox.configOf(user)));
        arguments.addAll(List.of(options));
        arguments.addAll(
                switch (command) {
                    case "run" -> List.of("--set=http.port=0");
                    case "rebuild" -> List.of();
                    case "doctor" -> List.of("--verbose");
                    case "send" -> List.of(transactions.toString());
                    case "ingest" -> List.of("--node=" + node.url("http"), "--from=1", "--to=3", "--with-state");
                    case "tail" -> List.of("--until-end", "stamps");
                    case "export" -> List.of("--out=" + folder.resolve(status == 0 ? "evidence" : "refused"));
                    default -> List.of("--topic=" + Rig.EVENTS);
                });
        Path file = Files.createTempFile(folder, command, ".log");
        Process process = new ProcessBuilder(Instance.command(folder, List.of(), arguments))
                .redirectErrorStream(true)
                .redirectOutput(file.toFile())
                .start();
        try {
            Patience.await(command + " ending; see " + file).until(() -> !process.isAlive());
        } finally {
            process.destroyForcibly();
        }
        String output = Files.readString(file);
        String printed = output.lines()
                .filter(line -> !line.matches("(\\d{4}-\\d\\d-\\d\\dT|    ).*"))
                .collect(Collectors.joining("\n"));
        assertThat(process.exitValue()).as("%s; see %s", printed, file).isEqualTo(status);
        assertThat(output.contains(" DEBUG "))
                .as("whether %s has debug events", file)
                .isTrue();
        requireNoSecret(file.toString(), output);
        return printed;
    }

    private static void requireNoSecret(String source, String text) {
        String basicLogin =
                Base64.getEncoder().encodeToString(("ledgerstamp:" + SecuredSandbox.SECRET).getBytes(UTF_8));
        String inHex = HexFormat.of().formatHex(SecuredSandbox.SECRET.getBytes(UTF_8));
        List<String> forms = List.of(SecuredSandbox.SECRET, TestCertificate.PASSWORD, basicLogin, inHex);
        assertThat(text.lines().filter(line -> forms.stream().anyMatch(line::contains)))
                .as("lines of %s with a secret", source)
                .isEmpty();
    }

    private static void requireJsonLines(String log) throws IOException {
        Set<String> levels = new HashSet<>();
        for (String line : log.lines().toList()) {
            JsonNode event = Instance.JSON.readTree(line);
            assertThat(event.fieldNames()).toIterable().contains("time", "level", "logger", "thread", "message");
            levels.add(event.get("level").asText());
        }
        assertThat(levels).contains("DEBUG", "INFO");
    }
}

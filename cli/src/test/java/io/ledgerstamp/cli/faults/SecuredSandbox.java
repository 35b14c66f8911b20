package io.ledgerstamp.cli.faults;

import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.kafka.KafkaClients;
import io.ledgerstamp.sandbox.Sandbox;
import io.ledgerstamp.sandbox.SandboxOptions;
import io.ledgerstamp.sandbox.broker.EmbeddedBroker;
import io.ledgerstamp.sandbox.gateway.GatewayOptions;
import io.ledgerstamp.testing.TestCertificate;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;

/**
 * A sandbox whose broker demands TLS and SASL. Each command has a user of its own, with the ACLs that the manual lists
 * for it and no others.
 */
final class SecuredSandbox implements AutoCloseable {
    static final List<String> COMMANDS = List.of("run", "rebuild", "send", "ingest", "tail", "export", "audit");

    /** An event topic that nobody is granted. */
    static final String DENIED = "payroll";

    /** In every password, key and token, so that one search finds any of them. */
    static final String SECRET = "s3cr3t";

    static final String TOKEN = SECRET + "-bearer-token-of-the-api";

    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required";
    private static final Path MANUAL =
            Path.of(System.getProperty("ledgerstamp.root"), "topology-docs/reference/operating.md");

    private final Path folder;
    private final TestCertificate certificate;
    private final Sandbox sandbox;

    SecuredSandbox(Path folder) throws Exception {
        this.folder = folder;
        certificate = TestCertificate.create(folder);
        String users = Stream.concat(Stream.of("admin", "nobody"), COMMANDS.stream())
                .map(user -> " user_" + user + "=\"" + passwordOf(user) + "\"")
                .collect(Collectors.joining());
        Map<String, String> broker = Map.of(
                "listener.security.protocol.map",
                EmbeddedBroker.protocolMap("SASL_SSL"),
                "sasl.enabled.mechanisms",
                "PLAIN",
                "listener.name.client.plain.sasl.jaas.config",
                LOGIN + users + ";",
                "ssl.keystore.type",
                "PKCS12",
                "ssl.keystore.location",
                certificate.keyStore().toString(),
                "ssl.keystore.password",
                TestCertificate.PASSWORD,
                "authorizer.class.name",
                "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                // The node's calls to itself are anonymous.
                "super.users",
                "User:admin;User:ANONYMOUS");
        sandbox = Sandbox.start(
                folder.resolve("sandbox"),
                SandboxOptions.defaults()
                        .brokerProperties(broker)
                        .gateway(GatewayOptions.defaults().credentials("stamper", SECRET + "-gateway-key")));

        Settings settings = settingsOf("admin");
        try (Admin admin = Admin.create(KafkaClients.admin(settings));
                Producer<byte[], byte[]> producer = new KafkaProducer<>(KafkaClients.producer(settings))) {
            admin.createAcls(aclsOfTheManual()).all().get();
            admin.createTopics(List.of(new NewTopic(Rig.EVENTS, 1, (short) 1), new NewTopic(DENIED, 1, (short) 1)))
                    .all()
                    .get();
            producer.send(new ProducerRecord<>(Rig.EVENTS, new byte[] {1})).get();
        }
    }

    Settings settingsOf(String user) throws IOException {
        return Settings.load(configOf(user), Map.of(), List.of());
    }

    static String passwordOf(String user) {
        return SECRET + "-of-" + user;
    }

    static String login(String user, String password) {
        return LOGIN + " username=\"" + user + "\" password=\"" + password + "\";";
    }

    /** A settings file that holds no secret itself, and has everything logged. */
    Path configOf(String user) throws IOException {
        Properties settings = new Properties();
        settings.putAll(sandbox.settings());
        settings.putAll(Map.of(
                "kafka.security.protocol", "SASL_SSL",
                "kafka.sasl.mechanism", "PLAIN",
                "kafka.ssl.truststore.type", "PKCS12",
                "kafka.ssl.truststore.location", certificate.keyStore().toString(),
                "events.topics", Rig.EVENTS + "," + DENIED,
                "topic.partitions", "1",
                "index.partitions", "1",
                "kafka.admin.request.timeout.ms", "120000",
                "log.level", "debug",
                "log.libraries.level", "debug"));
        Map<String, String> secrets = Map.of(
                "kafka.sasl.jaas.config",
                login(user, passwordOf(user)),
                "kafka.ssl.truststore.password",
                TestCertificate.PASSWORD,
                "ksi.aggregator.key",
                sandbox.gateway().key(),
                "ksi.extender.key",
                sandbox.gateway().key(),
                "schema.registry.basic.auth.user.info",
                "ledgerstamp:" + SECRET + "-registry",
                "http.token",
                TOKEN);
        for (Map.Entry<String, String> secret : secrets.entrySet()) {
            settings.remove(secret.getKey());
            settings.put(secret.getKey() + ".file", fileWith(secret.getValue()).toString());
        }
        Path file = Files.createTempFile(folder, user, ".properties");
        try (Writer writer = Files.newBufferedWriter(file)) {
            settings.store(writer, null);
        }
        return file;
    }

    Path fileWith(String secret) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "mounted", ""), secret + "\n");
    }

    @Override
    public void close() {
        sandbox.close();
    }

    /** Reads rows such as {@code | `run` | Topic | `ledgerstamp-*` | Read, Write |}. */
    private static List<AclBinding> aclsOfTheManual() throws IOException {
        List<AclBinding> acls = new ArrayList<>();
        for (String row : Files.readAllLines(MANUAL)) {
            String[] cells = row.replace("`", "").split(" ?\\| ?");
            if (cells.length != 5 || !cells[2].matches("Topic|Group|TransactionalId")) {
                continue;
            }
            for (String user : cells[1].split(", ")) {
                for (String name : cells[3].split(", ")) {
                    ResourcePattern resource = new ResourcePattern(
                            ResourceType.fromString(constant(cells[2])),
                            name.replace("*", ""),
                            name.endsWith("*") ? PatternType.PREFIXED : PatternType.LITERAL);
                    for (String operation : cells[4].split(", ")) {
                        acls.add(new AclBinding(
                                resource,
                                new AccessControlEntry(
                                        "User:" + user,
                                        "*",
                                        AclOperation.fromString(constant(operation)),
                                        AclPermissionType.ALLOW)));
                    }
                }
            }
        }
        return acls;
    }

    private static String constant(String camelCase) {
        return camelCase.replaceAll("(?<=[a-z])(?=[A-Z])", "_");
    }
}

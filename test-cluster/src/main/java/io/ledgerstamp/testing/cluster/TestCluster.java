package io.ledgerstamp.testing.cluster;

import io.ledgerstamp.sandbox.broker.EmbeddedBroker;
import io.ledgerstamp.sandbox.registry.SandboxRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * One broker and one registry for all the tests of a JVM, started on first use. The broker is the embedded one, or
 * under the Maven profile {@code testcontainers} a container. A test that must stop or secure a service starts its own.
 */
public final class TestCluster {
    private static final Path FOLDER;
    private static final SandboxRegistry REGISTRY;
    private static final String BOOTSTRAP_SERVERS;

    static {
        try {
            FOLDER = Files.createTempDirectory("ledgerstamp-test-cluster");
            REGISTRY = SandboxRegistry.start(FOLDER.resolve("registry"));
            if (Boolean.getBoolean("ledgerstamp.testcontainers")) {
                BOOTSTRAP_SERVERS = startContainer();
                closeAtExit(REGISTRY);
            } else {
                EmbeddedBroker broker = EmbeddedBroker.start(FOLDER.resolve("broker"), Map.of());
                BOOTSTRAP_SERVERS = broker.bootstrapServers();
                closeAtExit(REGISTRY, broker);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private TestCluster() {}

    public static String bootstrapServers() {
        return BOOTSTRAP_SERVERS;
    }

    public static String registryUrl() {
        return REGISTRY.url();
    }

    /** A name for a topic, a group or a prefix that no other test has. */
    public static String uniqueName(String stem) {
        return stem + "-" + UUID.randomUUID().toString().substring(0, 8);
    }

    /** The settings of a new deployment, with topics and a state folder of its own. The caller may change the map. */
    public static Map<String, String> newSettings() {
        String prefix = uniqueName("test");
        return new HashMap<>(Map.of(
                "kafka.bootstrap.servers",
                BOOTSTRAP_SERVERS,
                "schema.registry.url",
                registryUrl(),
                "topic.prefix",
                prefix,
                "state.dir",
                FOLDER.resolve(prefix).toString()));
    }

    /** By name, because the class is compiled only under the profile. */
    private static String startContainer() {
        try {
            Class<?> starter = Class.forName(TestCluster.class.getPackageName() + ".ContainerBroker");
            return String.valueOf(
                    ((Supplier<?>) starter.getDeclaredConstructor().newInstance()).get());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("build with -Ptestcontainers to run against a container", e);
        }
    }

    private static void closeAtExit(AutoCloseable... services) {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            try {
                for (AutoCloseable service : services) {
                    service.close();
                }
                try (Stream<Path> files = Files.walk(FOLDER)) {
                    files.sorted(Comparator.reverseOrder())
                            .forEach(file -> file.toFile().delete());
                }
            } catch (Exception e) {
                throw new IllegalStateException("the test cluster in " + FOLDER + " was not cleaned up", e);
            }
        }));
    }
}

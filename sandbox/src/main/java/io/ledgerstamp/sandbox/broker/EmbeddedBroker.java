package io.ledgerstamp.sandbox.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ledgerstamp.sandbox.host.Ports;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/**
 * Apache Kafka as one KRaft node that is both broker and controller. Clients use the listener named {@code CLIENT},
 * which is plain text unless {@code listener.security.protocol.map} says otherwise.
 */
public final class EmbeddedBroker implements AutoCloseable {
    private static final int NODE_ID = 1;

    /** Only what one small, quickly started node needs. Topics and their limits behave as on a default broker. */
    private static final Map<String, String> SINGLE_NODE = Map.ofEntries(
            Map.entry("process.roles", "broker,controller"),
            Map.entry("node.id", String.valueOf(NODE_ID)),
            Map.entry("controller.listener.names", "CONTROLLER"),
            Map.entry("inter.broker.listener.name", "INTERNAL"),
            Map.entry("listener.security.protocol.map", protocolMap("PLAINTEXT")),
            Map.entry("offsets.topic.replication.factor", "1"),
            Map.entry("offsets.topic.num.partitions", "1"),
            Map.entry("transaction.state.log.replication.factor", "1"),
            Map.entry("transaction.state.log.min.isr", "1"),
            Map.entry("transaction.state.log.num.partitions", "1"),
            Map.entry("share.coordinator.state.topic.replication.factor", "1"),
            Map.entry("share.coordinator.state.topic.min.isr", "1"),
            Map.entry("group.initial.rebalance.delay.ms", "0"),
            Map.entry("group.min.session.timeout.ms", "1000"),
            Map.entry("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000"),
            Map.entry("num.network.threads", "2"),
            Map.entry("num.io.threads", "4"),
            Map.entry("background.threads", "2"),
            Map.entry("log.cleaner.dedupe.buffer.size", String.valueOf(8 << 20)),
            Map.entry("log.index.size.max.bytes", String.valueOf(1 << 20)));

    private final KafkaRaftServer server;
    private final String bootstrapServers;

    private EmbeddedBroker(KafkaRaftServer server, String bootstrapServers) {
        this.server = server;
        this.bootstrapServers = bootstrapServers;
    }

    /** Starts a broker on a free loopback port, and returns once it serves clients. */
    public static EmbeddedBroker start(Path data, Map<String, String> extraProperties) throws IOException {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        return start(
                data,
                new InetSocketAddress(loopback, Ports.free(loopback)),
                loopback.getHostAddress(),
                extraProperties);
    }

    /**
     * Starts a broker, and returns once it serves clients.
     *
     * @param data formatted on first use, and kept after that
     * @param advertisedHost the name by which clients reach the address
     * @param extraProperties broker properties that win over ours
     */
    public static EmbeddedBroker start(
            Path data, InetSocketAddress address, String advertisedHost, Map<String, String> extraProperties)
            throws IOException {
        String folder = data.toAbsolutePath().toString();
        if (folder.contains(",")) {
            throw new IOException(folder + ": Kafka cannot keep its data under a path with a comma");
        }
        Ports.requireFree(address.getAddress(), address.getPort());
        String advertised = Ports.authority(advertisedHost, address.getPort());
        Map<String, String> properties = new HashMap<>(SINGLE_NODE);
        properties.putAll(listeners(address, advertised));
        properties.put("log.dirs", folder);
        properties.putAll(extraProperties);
        KafkaConfig config = new KafkaConfig(properties, false);

        if (!Files.exists(data.resolve("meta.properties"))) {
            format(folder);
        }
        try {
            KafkaRaftServer server = new KafkaRaftServer(config, Time.SYSTEM);
            startOrStop(server);
            return new EmbeddedBroker(server, advertised);
        } catch (RuntimeException e) {
            throw new IOException("the broker in " + folder + " did not start: " + e.getMessage(), e);
        }
    }

    /** The value of {@code listener.security.protocol.map} that makes clients use the given protocol. */
    public static String protocolMap(String clientProtocol) {
        return "CLIENT:" + clientProtocol + ",INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT";
    }

    public String bootstrapServers() {
        return bootstrapServers;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }

    private static void startOrStop(KafkaRaftServer server) {
        try {
            server.startup();
        } catch (RuntimeException e) {
            server.shutdown();
            throw e;
        }
    }

    /** The node's calls to itself stay on loopback, and need no credentials whatever clients need. */
    private static Map<String, String> listeners(InetSocketAddress address, String advertised) throws IOException {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        String client = Ports.authority(address.getAddress().getHostAddress(), address.getPort());
        String internal = Ports.authority(loopback.getHostAddress(), Ports.free(loopback));
        String controller = Ports.authority(loopback.getHostAddress(), Ports.free(loopback));
        String own = ",INTERNAL://" + internal + ",CONTROLLER://" + controller;
        return Map.of(
                "listeners", "CLIENT://" + client + own,
                "advertised.listeners", "CLIENT://" + advertised + own,
                "controller.quorum.voters", NODE_ID + "@" + controller);
    }

    private static void format(String folder) throws IOException {
        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                    .setNodeId(NODE_ID)
                    .setClusterId(Uuid.randomUuid().toString())
                    .setDirectories(List.of(folder))
                    .setMetadataLogDirectory(folder)
                    .setControllerListenerName("CONTROLLER")
                    .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                    .run();
        } catch (Exception e) {
            throw new IOException(folder + " cannot be formatted for Kafka: " + e.getMessage(), e);
        }
    }
}

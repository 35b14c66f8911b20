package io.ledgerstamp.sandbox;

import io.ledgerstamp.sandbox.authority.SandboxAuthority;
import io.ledgerstamp.sandbox.broker.EmbeddedBroker;
import io.ledgerstamp.sandbox.gateway.SandboxGateway;
import io.ledgerstamp.sandbox.host.Ports;
import io.ledgerstamp.sandbox.registry.SandboxRegistry;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A Kafka broker, a schema registry, a KSI gateway and a time-stamp authority, which keep their data and their ports in one folder. */
public final class Sandbox implements AutoCloseable {
    /** The broker is slowest to start and comes last, so that a taken port of another service shows at once. */
    private static final List<Service> START_ORDER =
            List.of(Service.REGISTRY, Service.GATEWAY, Service.AUTHORITY, Service.BROKER);

    private final DataFolder folder;
    private final SandboxOptions options;
    private final String host;
    private final List<Closeable> claims = new ArrayList<>();
    private final Map<Service, AutoCloseable> running = new EnumMap<>(Service.class);
    private Map<String, String> settings = Map.of();

    private Sandbox(DataFolder folder, SandboxOptions options) throws IOException {
        this.folder = folder;
        this.options = options;
        this.host = options.host();
    }

    /** Starts the services, and returns once they serve and {@link #settingsFile} is written. */
    public static Sandbox start(Path folder, SandboxOptions options) throws IOException {
        return start(folder, options, Map.of());
    }

    /** The same, with the settings of the caller's own services in the file too. */
    public static Sandbox start(Path folder, SandboxOptions options, Map<String, String> more) throws IOException {
        Sandbox sandbox = new Sandbox(new DataFolder(folder), options);
        try {
            sandbox.startAll(more);
            return sandbox;
        } catch (IOException | RuntimeException e) {
            try (sandbox) {
                throw e;
            }
        }
    }

    /** The {@code ksi.*} settings for a gateway that runs by itself on this machine. */
    public static Map<String, String> settingsOf(SandboxGateway gateway) {
        return gatewaySettings(gateway, gateway.tcpUrl(), gateway.publicationsUrl());
    }

    /** The application's settings for this sandbox, as in {@link #settingsFile}. */
    public synchronized Map<String, String> settings() {
        return Map.copyOf(settings);
    }

    /** Where clients reach a service: the bootstrap address, or a URL. */
    public synchronized String address(Service service) {
        String name = switch (service) {
            case BROKER -> "kafka.bootstrap.servers";
            case REGISTRY -> "schema.registry.url";
            case GATEWAY -> "ksi.aggregator.url";
            case AUTHORITY -> "rfc3161.urls";
        };
        return Objects.requireNonNull(settings.get(name), () -> "this sandbox has no " + service);
    }

    public Path settingsFile() {
        return folder.settingsFile();
    }

    /** The running gateway. Each restart makes a new one. */
    public synchronized SandboxGateway gateway() {
        if (running.get(Service.GATEWAY) instanceof SandboxGateway gateway) {
            return gateway;
        }
        throw new IllegalStateException("the gateway is not running");
    }

    /** Starts one of this sandbox's services again, on the same ports. Does nothing if it runs. */
    public synchronized void start(Service service) throws IOException {
        if (!options.services().contains(service)) {
            throw new IllegalArgumentException("this sandbox has no " + service);
        }
        if (!running.containsKey(service)) {
            Path data = folder.resolve(service.toString());
            Map<String, String> own = switch (service) {
                case BROKER -> startBroker(data);
                case REGISTRY -> startRegistry(data);
                case GATEWAY -> startGateway(data);
                case AUTHORITY -> startAuthority(data);
            };
            folder.keepSettings(service, own);
        }
    }

    /** Stops one service. Does nothing if it does not run. */
    public synchronized void stop(Service service) {
        try (AutoCloseable stopping = running.remove(service)) {
            // Closing is all there is to do.
        } catch (Exception e) {
            throw new IllegalStateException("the " + service + " did not stop cleanly", e);
        }
    }

    @Override
    public synchronized void close() {
        try (Closeable locks = this::releaseClaims;
                Closeable registry = () -> stop(Service.REGISTRY);
                Closeable authority = () -> stop(Service.AUTHORITY);
                Closeable gateway = () -> stop(Service.GATEWAY)) {
            stop(Service.BROKER);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private synchronized void startAll(Map<String, String> more) throws IOException {
        List<Service> services =
                START_ORDER.stream().filter(options.services()::contains).toList();
        for (Service service : services) {
            claims.add(folder.claim(service));
        }
        // Scripts take the file's presence for readiness, so that of the last run must go.
        Files.deleteIfExists(folder.settingsFile());
        for (Service service : services) {
            start(service);
        }
        settings = folder.publishSettings(more);
    }

    private void releaseClaims() throws IOException {
        while (!claims.isEmpty()) {
            claims.remove(0).close();
        }
    }

    private Map<String, String> startBroker(Path data) throws IOException {
        InetSocketAddress address = new InetSocketAddress(options.bind(), port(Port.BROKER));
        EmbeddedBroker broker = EmbeddedBroker.start(data, address, host, options.brokerProperties());
        running.put(Service.BROKER, broker);
        // Local stores mirror this broker's changelogs, so the two belong in one folder.
        return Map.of(
                "kafka.bootstrap.servers", broker.bootstrapServers(),
                "state.dir", folder.resolve("state").toString());
    }

    private Map<String, String> startRegistry(Path data) throws IOException {
        int port = port(Port.REGISTRY);
        running.put(Service.REGISTRY, SandboxRegistry.start(data, new InetSocketAddress(options.bind(), port)));
        return Map.of("schema.registry.url", "http://" + Ports.authority(host, port));
    }

    private Map<String, String> startGateway(Path data) throws IOException {
        int tcpPort = port(Port.GATEWAY_TCP);
        int httpPort = port(Port.GATEWAY_HTTP);
        SandboxGateway gateway = SandboxGateway.start(
                data, options.gateway().bind(options.bind()).tcpPort(tcpPort).httpPort(httpPort));
        running.put(Service.GATEWAY, gateway);
        String publications = gateway.publicationsUrl();
        return gatewaySettings(
                gateway,
                "ksi+tcp://" + Ports.authority(host, tcpPort),
                "http://" + Ports.authority(host, httpPort) + publications.substring(publications.lastIndexOf('/')));
    }

    /** The settings leave {@code anchors} alone, so nothing calls it until the user says so. */
    private Map<String, String> startAuthority(Path data) throws IOException {
        int port = port(Port.AUTHORITY);
        SandboxAuthority authority = SandboxAuthority.start(data, new InetSocketAddress(options.bind(), port));
        running.put(Service.AUTHORITY, authority);
        return Map.of(
                "rfc3161.urls",
                "http://" + Ports.authority(host, port),
                "rfc3161.trust.file",
                authority.certificateFile().toString(),
                "anchors.interval",
                "2s");
    }

    private static Map<String, String> gatewaySettings(SandboxGateway gateway, String url, String publicationsUrl) {
        return Map.ofEntries(
                Map.entry("ksi.aggregator.url", url),
                Map.entry("ksi.aggregator.user", gateway.user()),
                Map.entry("ksi.aggregator.key", gateway.key()),
                Map.entry("ksi.extender.url", url),
                Map.entry("ksi.extender.user", gateway.user()),
                Map.entry("ksi.extender.key", gateway.key()),
                Map.entry("ksi.publications.url", publicationsUrl),
                Map.entry(
                        "ksi.publications.trust.cert",
                        gateway.trustCertificate().toString()),
                Map.entry("ksi.publications.constraint", "E=" + SandboxGateway.PUBLISHER_EMAIL),
                Map.entry("ksi.publications.refresh", "5s"));
    }

    private int port(Port port) throws IOException {
        int number = options.ports().getOrDefault(port, 0);
        if (number == 0) {
            number = folder.keptOrFreePort(port, options.bind());
        }
        // Checked first, so that a port that was asked for in vain does not replace the kept one.
        Ports.requireFree(options.bind(), number);
        folder.keepPort(port, number);
        return number;
    }
}

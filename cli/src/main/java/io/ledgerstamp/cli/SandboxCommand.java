package io.ledgerstamp.cli;

import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.cli.frame.CommandFailure;
import io.ledgerstamp.cli.frame.Console;
import io.ledgerstamp.cli.frame.ExitCode;
import io.ledgerstamp.cli.frame.Subcommand;
import io.ledgerstamp.sandbox.Port;
import io.ledgerstamp.sandbox.Sandbox;
import io.ledgerstamp.sandbox.SandboxOptions;
import io.ledgerstamp.sandbox.Service;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "sandbox",
        description = {
            "Run a Kafka broker, a schema registry, a KSI gateway and a time-stamp authority to try things on.",
            "They keep their data and their ports in DIR. Once they are ready, DIR/ledgerstamp.properties holds the "
                    + "settings for the other commands. The last two sign under a local key, so their stamps prove "
                    + "nothing to outsiders."
        },
        footer = {
            "  ledgerstamp sandbox --data sandbox-data",
            "  ledgerstamp sandbox --data sandbox-data --only gateway --gateway-port 3332"
        })
final class SandboxCommand extends Subcommand {
    @Option(names = "--data", paramLabel = "DIR", required = true, description = "The folder to keep everything in.")
    Path data = Path.of("");

    @Option(
            names = "--only",
            paramLabel = "SERVICE",
            split = ",",
            description =
                    "Run only these: broker, registry, gateway or authority. Other processes may run the rest in DIR.")
    List<Service> only = new ArrayList<>();

    @Option(names = "--bind", paramLabel = "ADDRESS", description = "The address to listen on. Default: loopback.")
    InetAddress bind = InetAddress.getLoopbackAddress();

    @Option(
            names = "--advertise",
            paramLabel = "HOST",
            description = "The name by which clients reach this machine, if it is not that address.")
    @Nullable
    String advertise;

    @Option(
            names = "--broker-port",
            paramLabel = "PORT",
            description = "The broker's port. Each port defaults to that of the last run, or else a free one.")
    int brokerPort;

    @Option(names = "--registry-port", paramLabel = "PORT", description = "The registry's port.")
    int registryPort;

    @Option(names = "--gateway-port", paramLabel = "PORT", description = "The gateway's TCP port.")
    int gatewayPort;

    @Option(names = "--gateway-http-port", paramLabel = "PORT", description = "The gateway's HTTP port.")
    int gatewayHttpPort;

    @Option(names = "--authority-port", paramLabel = "PORT", description = "The time-stamp authority's port.")
    int authorityPort;

    @Option(
            names = "--broker-set",
            paramLabel = "KEY=VALUE",
            description = "A Kafka broker property. Clients use the listener named CLIENT. May be repeated.")
    Map<String, String> brokerProperties = new LinkedHashMap<>();

    @Option(
            names = "--node",
            description =
                    "Also run a node on loopback, whose validators sign ten generated ledgers for the first ingest that follows it.")
    boolean node;

    @Mixin
    GatewayFlags gateway = new GatewayFlags();

    @Override
    protected ExitCode run(Console console) throws IOException {
        CompletableFuture<Void> stop = console.stopRequested();
        if (!bind.isLoopbackAddress()) {
            console.note("Anyone who can reach this machine can use the sandbox: it has no access control.");
        }
        try (DemoNetwork network = node ? new DemoNetwork(Settings.of(Map.of())) : null;
                Sandbox sandbox = Sandbox.start(data, options(), network == null ? Map.of() : network.settings())) {
            if (network != null) {
                network.closeLedgersOnceFollowed();
                console.result("node      ledgers " + network.firstLedger() + " to "
                        + (network.firstLedger() + network.ledgers() - 1) + ", under the publisher "
                        + network.publisherKey());
            }
            for (Service service : only.isEmpty() ? List.of(Service.values()) : only) {
                console.result(String.format("%-9s %s", service, sandbox.address(service)));
            }
            console.result("settings  " + sandbox.settingsFile());
            console.note("The sandbox is ready. Its stamps prove nothing to outsiders. Ctrl-C stops it.");
            stop.join();
        }
        return ExitCode.SUCCESS;
    }

    private SandboxOptions options() {
        try {
            SandboxOptions options = SandboxOptions.defaults()
                    .bind(bind)
                    .advertisedHost(advertise)
                    .port(Port.BROKER, brokerPort)
                    .port(Port.REGISTRY, registryPort)
                    .port(Port.GATEWAY_TCP, gatewayPort)
                    .port(Port.GATEWAY_HTTP, gatewayHttpPort)
                    .port(Port.AUTHORITY, authorityPort)
                    .gateway(gateway.toOptions())
                    .brokerProperties(brokerProperties);
            return only.isEmpty() ? options : options.only(only.toArray(Service[]::new));
        } catch (IllegalArgumentException e) {
            throw CommandFailure.usage(String.valueOf(e.getMessage()));
        }
    }
}

package io.ledgerstamp.cli;

import io.ledgerstamp.app.Application;
import io.ledgerstamp.app.anchor.rfc3161.Authorities;
import io.ledgerstamp.app.audit.Export;
import io.ledgerstamp.app.config.AnchorSettings;
import io.ledgerstamp.app.config.LedgerSettings;
import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.xrpl.ingest.Sender;
import io.ledgerstamp.cli.frame.Console;
import io.ledgerstamp.cli.frame.ExitCode;
import io.ledgerstamp.cli.frame.Logging;
import io.ledgerstamp.cli.frame.Progress;
import io.ledgerstamp.cli.frame.Text;
import io.ledgerstamp.evidence.internal.check.ProgressListener;
import io.ledgerstamp.evidence.internal.folder.ExportFilter;
import io.ledgerstamp.evidence.internal.folder.ExportResult;
import io.ledgerstamp.internal.TemporaryFolder;
import io.ledgerstamp.ledger.input.Reading;
import io.ledgerstamp.sandbox.Sandbox;
import io.ledgerstamp.sandbox.SandboxOptions;
import io.ledgerstamp.sandbox.gateway.GatewayOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One run of the demo. It is apart from its command, which has to load without the sandbox's jars. */
final class Demo {
    static final String TRUST_FILE = "sandbox-trust.pem";
    static final String AUTHORITY_FILE = "sandbox-authority.pem";

    private final Console console;
    private final List<String> overrides;
    private final @Nullable InputFiles input;
    private final Path evidence;
    private final boolean serve;
    private boolean inputWhole = true;

    /** Without input files it generates traffic. */
    Demo(Console console, List<String> overrides, @Nullable InputFiles input, Path evidence, boolean serve) {
        this.console = console;
        this.overrides = overrides;
        this.input = input;
        this.evidence = evidence;
        this.serve = serve;
    }

    ExitCode run() throws IOException {
        Settings given = settings(Map.of());
        Logging.apply(given);
        if (!given.get(LedgerSettings.ENABLED)) {
            throw new SettingException(LedgerSettings.ENABLED, "the demo needs the ledger pipeline");
        }
        if (given.find(AnchorSettings.URLS).isPresent()
                && given.find(AnchorSettings.TRUST_FILE).isPresent()) {
            new Authorities(given);
        }
        Files.createDirectories(evidence);

        console.note("Starting a sandbox on loopback, with a Kafka broker and a schema registry...");
        // Without publications no signature is extended, so all of the evidence verifies under one policy.
        SandboxOptions options =
                SandboxOptions.defaults().gateway(GatewayOptions.defaults().publicationInterval(Duration.ZERO));
        try (TemporaryFolder scratch = new TemporaryFolder("ledgerstamp-demo");
                Sandbox sandbox = Sandbox.start(scratch.path(), options);
                DemoNetwork network = input == null ? new DemoNetwork(given) : null) {
            Map<String, String> connections = new HashMap<>(sandbox.settings());
            if (!AnchorSettings.uses(given, AnchorSettings.Kind.KSI)) {
                connections.keySet().removeIf(name -> name.startsWith("ksi."));
            }
            if (network != null) {
                connections.putAll(network.settings());
            }
            connections.put("state.dir", scratch.path().resolve("state").toString());
            Settings settings = settings(connections);
            try (Application application = Application.start(settings)) {
                return stamp(settings, sandbox, network, application);
            }
        }
    }

    private ExitCode stamp(Settings settings, Sandbox sandbox, @Nullable DemoNetwork network, Application application)
            throws IOException {
        long sent = network == null ? send(settings, Objects.requireNonNull(input)) : network.feed(settings);
        console.note("Checking and stamping " + Text.count(sent) + (sent == 1 ? " record..." : " records..."));
        DemoTally tally;
        try (Progress progress = console.progress("Stamping", sent)) {
            tally = DemoTally.await(settings, application, sent, progress);
        }

        console.note("Writing the evidence...");
        ExportResult exported = Export.run(
                settings,
                network == null
                        ? ExportFilter.everything()
                        : ExportFilter.everything()
                                .inTopic(TopicNames.of(settings).raw()),
                hash -> List.of(),
                new Export.Form(false, AnchorSettings.uses(settings, AnchorSettings.Kind.RFC3161), false),
                evidence,
                console::note,
                ProgressListener.NONE);
        Map<String, Path> trust = trustFiles(settings, sandbox);
        DemoSummary.Ledgers ledgers = network == null
                ? null
                : new DemoSummary.Ledgers(
                        network.ledgers(),
                        network.writeXpops(settings, evidence.resolve(DemoSummary.XPOPS)),
                        network.publisherKey());

        // Before the summary, so that whoever sees it can already stop the demo cleanly.
        CompletableFuture<Void> stop = serve ? console.stopRequested() : CompletableFuture.completedFuture(null);
        DemoSummary summary = new DemoSummary(console, evidence);
        summary.outcomes(tally, exported, trust, ledgers, DemoLookup.firstAccount(settings, application.uri()));
        if (serve) {
            summary.serving(application.uri(), sandbox.settingsFile());
        } else {
            summary.nextSteps(input == null);
        }
        stop.join();
        if (exported.problems > 0) {
            return ExitCode.CHECK_FAILED;
        }
        return inputWhole ? ExitCode.SUCCESS : ExitCode.USAGE;
    }

    /** The files that verify the evidence, by their options. The sandbox's would go with it, so they are copied. */
    private Map<String, Path> trustFiles(Settings settings, Sandbox sandbox) throws IOException {
        Map<String, Path> files = new TreeMap<>();
        if (AnchorSettings.uses(settings, AnchorSettings.Kind.KSI)) {
            files.put("--trust-cert", Files.copy(sandbox.gateway().trustCertificate(), evidence.resolve(TRUST_FILE)));
        }
        if (AnchorSettings.uses(settings, AnchorSettings.Kind.RFC3161)) {
            Path root = settings.get(AnchorSettings.TRUST_FILE).get(0);
            files.put(
                    "--tsa-trust",
                    root.startsWith(sandbox.settingsFile().getParent())
                            ? Files.copy(root, evidence.resolve(AUTHORITY_FILE))
                            : root);
        }
        return files;
    }

    private long send(Settings settings, InputFiles files) {
        try (Sender sender = new Sender(settings);
                Progress progress = console.progress("Sending", 0)) {
            inputWhole = files.readAll(sender::sendFile, (file, line, reading) -> {
                progress.add(1);
                if (reading instanceof Reading.Refused refusal) {
                    console.note(file + ":" + line + ": " + refusal.reason() + ": " + refusal.message());
                }
            });
            sender.flush();
            return sender.sent();
        }
    }

    /** The sandbox's addresses override the variables, which may point at a cluster that matters. */
    private Settings settings(Map<String, String> connections) {
        List<String> all = new ArrayList<>();
        connections.forEach((name, value) -> all.add(name + "=" + value));
        all.addAll(overrides);
        Map<String, String> defaults =
                new HashMap<>(Map.of("log.level", "warn", "topic.partitions", "3", "index.partitions", "2"));
        if (!serve) {
            defaults.put("http.port", "0");
        }
        return Settings.load(null, console.environment(), all).withDefaults(defaults);
    }
}

package io.ledgerstamp.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.ledgerstamp.sandbox.Sandbox;
import io.ledgerstamp.sandbox.SandboxOptions;
import io.ledgerstamp.sandbox.gateway.GatewayOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the cases one after another. A missed target is printed; only a wrong output fails the run. */
@Command(
        name = "benchmarks/run",
        description = {
            "Measures the CPU that a record costs. All cases take about eleven minutes, and 3 GB of the temporary folder.",
            "topology-docs/reference/performance.md explains the cases and the columns. A missed target still exits with 0.",
            "JAVA_OPTS goes to the measured processes, and SKIP_BUILD=1 runs the last build as it is."
        },
        footer = {"Ten times the records:", "  benchmarks/run --records 2000000 stamp full"},
        showDefaultValues = true)
public final class Benchmarks implements Callable<Integer> {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** A real gateway publishes once a month, so no batch is extended while it is measured. */
    private static final SandboxOptions NO_PUBLICATIONS =
            SandboxOptions.defaults().gateway(GatewayOptions.defaults().publicationInterval(Duration.ZERO));

    @Parameters(paramLabel = "CASE", description = "Any of ${COMPLETION-CANDIDATES}.")
    private List<Case> cases = List.of(Case.values());

    @Option(names = "--records", paramLabel = "N", description = "Records that are measured.")
    private int records = 200_000;

    @Option(names = "--warm-up", paramLabel = "N", description = "The most records that come before those, unmeasured.")
    private int warmUp = 300_000;

    @Option(names = "--json", description = "Print a line of JSON for each case.")
    private boolean json;

    @Option(names = "--traffic", paramLabel = "FILE", description = "Keep the transactions here for later runs.")
    private @Nullable Path trafficFile;

    @Option(names = "--help", usageHelp = true, description = "Show this help.")
    @SuppressWarnings("UnusedVariable") // picocli reads it.
    private boolean help;

    private Benchmarks() {}

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Benchmarks())
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    command.getErr().println("benchmarks/run: " + failure);
                    return CommandLine.ExitCode.SOFTWARE;
                })
                .execute(arguments));
    }

    @Override
    public Integer call() throws Exception {
        if (records < 1 || warmUp < 1) {
            System.err.println("--records and --warm-up must be at least 1");
            return CommandLine.ExitCode.USAGE;
        }
        Path folder = Files.createTempDirectory("ledgerstamp-benchmarks");
        try {
            Workload workload = Workload.prepare(
                    Objects.requireNonNullElse(trafficFile, folder.resolve("traffic")), warmUp, records);
            Map<Case, Result> results = new EnumMap<>(Case.class);
            Map<Case, List<Case>> byHost = EnumSet.copyOf(cases).stream()
                    .collect(Collectors.groupingBy(Case::host, TreeMap::new, Collectors.toList()));
            for (List<Case> together : byHost.values()) {
                System.err.println("Measuring " + together);
                for (Result result : measure(together, workload, folder.resolve("sandbox"))) {
                    results.put(result.measured(), result);
                    if (json) {
                        System.out.println(JSON.writeValueAsString(result));
                    }
                }
            }
            ResultTable.print(results, json ? System.err : System.out);
            return CommandLine.ExitCode.OK;
        } finally {
            Utils.delete(folder.toFile());
        }
    }

    private static List<Result> measure(List<Case> together, Workload workload, Path folder) throws Exception {
        Case host = together.get(0).host();
        if (host == Case.BARE_VERIFY || host == Case.VERDICT) {
            return List.of(VerifyLoop.measure(host, workload));
        }
        if (host == Case.CHECK) {
            return List.of(CheckRun.measure(workload, folder.resolveSibling("transactions.jsonl")));
        }
        // A broker for each process, so that none pays for cleaning up after another.
        try (Sandbox sandbox = Sandbox.start(folder, NO_PUBLICATIONS);
                TopologyRun run = new TopologyRun(host, sandbox, workload)) {
            return host == Case.EXPORT_ONE
                    ? new HistoryRun(run, folder).measure(together, workload.records())
                    : run.measure(together);
        } finally {
            Utils.delete(folder.toFile());
        }
    }
}

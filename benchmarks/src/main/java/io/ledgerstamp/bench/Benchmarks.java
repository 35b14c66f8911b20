package io.ledgerstamp.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.ledgerstamp.sandbox.Sandbox;
import io.ledgerstamp.sandbox.SandboxOptions;
import java.nio.file.Files;
import java.nio.file.Path;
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
@Command(name = "benchmarks/run", description = "Measures the CPU that a record costs.", showDefaultValues = true)
public final class Benchmarks implements Callable<Integer> {
    private static final ObjectMapper JSON = new ObjectMapper();

    @Parameters(paramLabel = "CASE", description = "Any of ${COMPLETION-CANDIDATES}.")
    private List<Case> cases = List.of(Case.values());

    @Option(names = "--records", paramLabel = "N", description = "Records that are measured.")
    private int records = 200_000;

    @Option(
            names = "--warm-up",
            paramLabel = "N",
            description = "Others that come first, unless they take over 40 s of CPU.")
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
        System.exit(new CommandLine(new Benchmarks()).execute(arguments));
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
            Table.print(results, json ? System.err : System.out);
            return CommandLine.ExitCode.OK;
        } finally {
            Utils.delete(folder.toFile());
        }
    }

    private static List<Result> measure(List<Case> together, Workload workload, Path folder) throws Exception {
        Case host = together.get(0).host();
        if (!host.usesKafka()) {
            return List.of(VerifyLoop.measure(host, workload));
        }
        // A broker for each process, so that none pays for cleaning up after another.
        try (Sandbox sandbox = Sandbox.start(folder, SandboxOptions.defaults());
                TopologyRun run = new TopologyRun(host, sandbox, workload)) {
            return run.measure(together);
        } finally {
            Utils.delete(folder.toFile());
        }
    }
}

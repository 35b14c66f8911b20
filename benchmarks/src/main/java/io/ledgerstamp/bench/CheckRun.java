package io.ledgerstamp.bench;

import io.ledgerstamp.internal.Hex;
import io.ledgerstamp.sandbox.traffic.GeneratedTransaction;
import java.io.BufferedWriter;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Times {@code check} on one core and on two. It needs Linux's {@code taskset}. */
final class CheckRun {
    private CheckRun() {}

    static Result measure(Workload workload, Path file) throws IOException, InterruptedException {
        try (Workload.Reader transactions = workload.open();
                BufferedWriter out = Files.newBufferedWriter(file)) {
            for (int written = 0; written < workload.records(); written++) {
                GeneratedTransaction each = transactions.next();
                out.write("{\"tx_blob\":\"" + Hex.of(each.blob()) + "\",\"meta\":\"" + Hex.of(each.metadata())
                        + "\",\"ledger_index\":" + each.ledgerIndex() + "}\n");
            }
        }
        List<String> words = List.of("check", "--json", file.toString());
        MeasuredCommand.Cost one = MeasuredCommand.run(onCores(1), Case.CHECK, words);
        MeasuredCommand.Cost two = MeasuredCommand.run(onCores(2), Case.CHECK, words);
        long bytes = Files.size(file);
        Files.delete(file);
        return Result.of(Case.CHECK, workload.records(), two.cpu(), two.wall(), two.peakResidentMib())
                .with("megabytes_per_second", bytes / 1_000 / two.wall().toMillis())
                .withRatio(Result.SPEED_UP, one.wall(), two.wall());
    }

    /** The first of those that this process may use. */
    private static List<String> onCores(int count) throws IOException {
        BigInteger allowed = Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith("Cpus_allowed:"))
                .map(line -> new BigInteger(line.replaceAll(".*:|[\\s,]", ""), 16))
                .findAny()
                .orElseThrow();
        return List.of(
                "taskset",
                "--cpu-list",
                IntStream.range(0, allowed.bitLength())
                        .filter(allowed::testBit)
                        .limit(count)
                        .mapToObj(Integer::toString)
                        .collect(Collectors.joining(",")));
    }
}

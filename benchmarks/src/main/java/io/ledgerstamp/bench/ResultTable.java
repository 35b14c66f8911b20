package io.ledgerstamp.bench;

import java.io.PrintStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The results for people, and the figures that have a target. */
final class ResultTable {
    private static final String ROW = "%-20s %13s %10s %9s %15s %15s%n";

    /** With another case, the target is for the ratio of the two. */
    private record Target(String figure, Case one, @Nullable Case other, boolean atMost, double bound) {}

    private static final List<Target> TARGETS = List.of(
            new Target(Result.CPU, Case.VERDICT, Case.BARE_VERIFY, true, 1.2),
            new Target(Result.CPU, Case.STAMP, Case.BARE_VERIFY, true, 1.6),
            new Target(Result.CPU, Case.FULL, Case.BARE_VERIFY, true, 3.0),
            new Target(Result.CPU, Case.EVENTS_BOTH_ANCHORS, Case.EVENTS, true, 1.25),
            new Target(Result.CPU, Case.PEER_STAMP, Case.STAMP, false, 7.5),
            new Target(Result.CPU, Case.PEER_STAMP, Case.FULL, false, 2.0),
            new Target(Result.CPU, Case.PEER_EVENTS, Case.EVENTS, false, 15),
            new Target(Result.CPU, Case.LIVE, Case.FULL, true, 2.0),
            new Target(Result.KAFKA_BYTES, Case.FULL, null, true, 1_600),
            new Target(Result.LOCAL_BYTES, Case.FULL, null, true, 300),
            // The default batch.max.wait, the second in which the gateway answers once, and half a second.
            new Target(Result.LATENCY_P99, Case.LIVE, null, true, 2_500),
            new Target(Result.LATENCY_P99, Case.LIVE_100, null, true, 2_500),
            new Target(Result.CORE_SHARE, Case.IDLE, null, true, 0.02),
            new Target(Result.GROWTH, Case.EXPORT_ONE, null, true, 1.5),
            new Target(Result.GROWTH, Case.AUDIT_TAIL, null, true, 1.5),
            new Target(Result.SPEED_UP, Case.CHECK, null, false, 1.7));

    private ResultTable() {}

    static void print(Map<Case, Result> results, PrintStream out) {
        out.printf(ROW, "case", "CPU us/record", "records/s", "peak MiB", "Kafka B/record", "local B/record");
        results.values().stream()
                .filter(result -> result.figures().containsKey(Result.CPU))
                .forEach(result -> out.printf(
                        ROW,
                        Stream.concat(
                                        Stream.of(result.measured()),
                                        Stream.of(
                                                        Result.CPU,
                                                        Result.RATE,
                                                        Result.RESIDENT,
                                                        Result.KAFKA_BYTES,
                                                        Result.LOCAL_BYTES)
                                                .map(key -> Objects.toString(
                                                        result.figures().get(key), "-")))
                                .toArray()));
        out.println();
        TARGETS.forEach(target -> print(target, results, out));
        printThroughput(results, out);
    }

    private static void print(Target target, Map<Case, Result> results, PrintStream out) {
        ToDoubleFunction<Case> figure =
                each -> results.getOrDefault(each, new Result(each)).get(target.figure());
        Case other = target.other();
        double value = figure.applyAsDouble(target.one()) / (other == null ? 1 : figure.applyAsDouble(other));
        if (!Double.isNaN(value)) {
            out.printf(
                    Locale.ROOT,
                    "%s is %s; at %s %s: %s%n",
                    other == null ? target.figure() + " of " + target.one() : target.one(),
                    shortly(value) + (other == null ? "" : " x " + other),
                    target.atMost() ? "most" : "least",
                    shortly(target.bound()),
                    (target.atMost() ? value <= target.bound() : value >= target.bound()) ? "met" : "MISSED");
        }
    }

    private static void printThroughput(Map<Case, Result> results, PrintStream out) {
        Result usual = results.get(Case.STAMP);
        for (Case variant : List.of(Case.STAMP_TWO_THREADS, Case.STAMP_SLOW_GATEWAY)) {
            Result varied = results.get(variant);
            if (usual != null && varied != null) {
                out.printf(
                        Locale.ROOT,
                        "%s takes %.1f s, where stamp takes %.1f s%n",
                        variant,
                        seconds(varied),
                        seconds(usual));
            }
        }
    }

    private static double seconds(Result result) {
        return result.get(Result.RECORDS) / result.get(Result.RATE);
    }

    private static String shortly(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(value < 100 ? 3 : 0))
                .stripTrailingZeros()
                .toPlainString();
    }
}

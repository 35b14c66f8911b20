package io.ledgerstamp.app.xrpl.index;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToIntFunction;
import org.apache.kafka.common.utils.Utils;

/**
 * Times {@code ledger_keylet} from a random key on a small and a large partition, without HTTP. The two take turns, so
 * that whatever else the machine does slows both alike.
 */
public final class FirstInRangeBenchmark {
    private record Lookup(String name, int lookups, boolean findsObjects, ToIntFunction<SplittableRandom> type) {}

    private static final Lookup ONE_TYPE =
            new Lookup("one type", 50_000, true, random -> FilledPartition.TYPES[random.nextInt(4)]);
    private static final Lookup ANY_TYPE = new Lookup("any type", 10_000, true, random -> 0);
    private static final Lookup EMPTIED_TYPE =
            new Lookup("emptied type", 200, false, random -> FilledPartition.RARE_TYPE);

    private FirstInRangeBenchmark() {}

    public static void main(String[] arguments) throws IOException {
        boolean sized = arguments.length == 2;
        Path folder = Files.createTempDirectory("ledgerstamp-first-in-range");
        try (FilledPartition small = new FilledPartition(sized ? Integer.parseInt(arguments[0]) : 1_000_000, folder);
                FilledPartition large =
                        new FilledPartition(sized ? Integer.parseInt(arguments[1]) : 10_000_000, folder)) {
            SplittableRandom random = new SplittableRandom(1);
            System.out.printf("Microseconds at %,d and at %,d entries%n", small.entries, large.entries);
            System.out.printf("%-14s %21s %6s %21s %21s%n", "case", "median", "ratio", "p99", "the first lookup");
            List<FilledPartition> both = List.of(small, large);
            report(ONE_TYPE, both, random);
            report(ANY_TYPE, both, random);
            both.forEach(FilledPartition::deleteRareType);
            report(EMPTIED_TYPE, both, random);
        } finally {
            Utils.delete(folder.toFile());
        }
    }

    private static void report(Lookup each, List<FilledPartition> both, SplittableRandom random) {
        // The first round warms up the compiler; its keys are not asked for again.
        long[][] first = measure(each, both, random);
        long[][] nanos = measure(each, both, random);
        System.out.printf(
                "%-14s %10.1f %10.1f %6.2f %10.1f %10.1f %10.1f %10.1f%n",
                each.name(),
                micros(nanos[0], 50),
                micros(nanos[1], 50),
                micros(nanos[1], 50) / micros(nanos[0], 50),
                micros(nanos[0], 99),
                micros(nanos[1], 99),
                first[0][0] / 1e3,
                first[1][0] / 1e3);
    }

    private static long[][] measure(Lookup lookup, List<FilledPartition> partitions, SplittableRandom random) {
        long[][] nanos = new long[partitions.size()][lookup.lookups()];
        for (int i = 0; i < lookup.lookups(); i++) {
            byte[] low = FilledPartition.randomKeylet(lookup.type().applyAsInt(random), random);
            // Clear of the last objects, so that every lookup can be checked.
            low[KeyRanges.TYPE_BYTES] = (byte) random.nextInt(250);
            byte[] high = low.clone();
            Arrays.fill(high, KeyRanges.TYPE_BYTES, high.length, (byte) 0xFF);
            RangeScan.Question question = new RangeScan.Question(low, high, 1, true);
            for (int at = 0; at < partitions.size(); at++) {
                long start = System.nanoTime();
                RangeScan.Answer answer =
                        RangeScan.answer(partitions.get(at).store, partitions.get(at).empty, question);
                nanos[at][i] = System.nanoTime() - start;
                if (answer.entries().isEmpty() == lookup.findsObjects()) {
                    throw new IllegalStateException(lookup.name() + " gave " + answer);
                }
            }
        }
        return nanos;
    }

    private static double micros(long[] nanos, int percentile) {
        long[] sorted = nanos.clone();
        Arrays.sort(sorted);
        return sorted[sorted.length * percentile / 100] / 1e3;
    }
}

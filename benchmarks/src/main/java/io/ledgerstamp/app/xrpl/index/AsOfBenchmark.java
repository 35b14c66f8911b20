package io.ledgerstamp.app.xrpl.index;

import io.ledgerstamp.internal.Hex;
import io.ledgerstamp.ledger.AffectedKeylet.Action;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Times lookups as of a random ledger, on a short history and on one ten times as long, without HTTP. Each ledger
 * creates 50 objects. Most live for a few ledgers, and one in a hundred for ever.
 */
public final class AsOfBenchmark {
    private static final int TYPE = 0x6F;
    private static final int SEEDED = 20_000;
    private static final int LOOKUPS = 5_000;

    private AsOfBenchmark() {}

    public static void main(String[] arguments) throws IOException {
        int[] ledgers = {2_000, 20_000};
        Path folder = Files.createTempDirectory("ledgerstamp-as-of");
        List<KeyValueStore<Bytes, byte[]>> stores =
                Arrays.stream(ledgers).mapToObj(count -> filled(count, folder)).toList();
        try {
            System.out.printf(
                    "Median microseconds at %,d and at %,d ledgers, and their ratio%n", ledgers[0], ledgers[1]);
            for (int limit : new int[] {1, 100}) {
                measure(stores, ledgers, limit, 1);
                double[] micros = measure(stores, ledgers, limit, 2);
                System.out.printf(
                        "%3d objects %10.1f %10.1f %6.2f%n", limit, micros[0], micros[1], micros[1] / micros[0]);
            }
        } finally {
            stores.forEach(KeyValueStore::close);
            Utils.delete(folder.toFile());
        }
    }

    private static double[] measure(List<KeyValueStore<Bytes, byte[]>> stores, int[] ledgers, int limit, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        long[][] nanos = new long[stores.size()][LOOKUPS];
        byte[] high = KeyRanges.withType(TYPE, Hex.parse("FF".repeat(KeyRanges.KEYLET_BYTES)));
        for (int i = 0; i < LOOKUPS; i++) {
            byte[] low = FilledPartition.randomKeylet(TYPE, random);
            low[KeyRanges.TYPE_BYTES] = (byte) random.nextInt(240);
            for (int at = 0; at < stores.size(); at++) {
                AsOfScan.Question question = new AsOfScan.Question(
                        new RangeScan.Question(low, high, limit, false), 1 + random.nextLong(ledgers[at]), 1);
                long start = System.nanoTime();
                int found = AsOfScan.answer(stores.get(at), question).entries().size();
                nanos[at][i] = System.nanoTime() - start;
                if (found != limit) {
                    throw new IllegalStateException("found " + found + " of " + limit);
                }
            }
        }
        return Arrays.stream(nanos)
                .mapToDouble(all -> Arrays.stream(all)
                                .sorted()
                                .skip(LOOKUPS / 2)
                                .findFirst()
                                .orElseThrow()
                        / 1e3)
                .toArray();
    }

    private static KeyValueStore<Bytes, byte[]> filled(int ledgers, Path folder) {
        KeyValueStore<Bytes, byte[]> store = FilledPartition.open("ledgers-" + ledgers, folder);
        IndexProgress progress = IndexProgress.load(store);
        IndexWriter writer = new IndexWriter(store, progress, true, new EmptyRanges());
        SplittableRandom random = new SplittableRandom(ledgers);
        for (int object = 0; object < SEEDED; object++) {
            writer.seed(new IndexInput.StateObject(1, FilledPartition.randomKeylet(TYPE, random), List.of()));
        }
        progress.expectSeedObjects(1, SEEDED);
        Map<Long, List<byte[]>> deaths = new HashMap<>();
        for (long ledger = 2; ledger <= ledgers; ledger++) {
            for (int place = 0; place < 50; place++) {
                byte[] keylet = FilledPartition.randomKeylet(TYPE, random);
                writer.apply(change(keylet, ledger, Action.CREATED), 0);
                if (random.nextInt(100) > 0) {
                    deaths.computeIfAbsent(
                                    ledger + (long) (1 / Math.max(1e-6, random.nextDouble())),
                                    unused -> new ArrayList<>())
                            .add(keylet);
                }
            }
            for (byte[] keylet : Objects.requireNonNullElse(deaths.remove(ledger), List.<byte[]>of())) {
                writer.apply(change(keylet, ledger, Action.DELETED), 0);
            }
            writer.flush();
        }
        return store;
    }

    private static Change change(byte[] keylet, long ledger, Action action) {
        return new Change(
                keylet, Revision.of(ledger, 0, action), new byte[ObjectHistory.HASH_BYTES], 0, List.of(), null);
    }
}

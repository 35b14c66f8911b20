package io.ledgerstamp.app.xrpl.index;

import io.ledgerstamp.app.config.PipelineSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.kafka.streams.StoreMemory;
import io.ledgerstamp.ledger.AffectedKeylet.Action;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/**
 * One index partition in RocksDB, with the application's default settings, filled through the real writer. All its
 * objects are created in random key order, and then nine in ten are deleted. No compaction is forced afterwards.
 */
final class FilledPartition implements AutoCloseable {
    /** The common types, evenly mixed. */
    static final int[] TYPES = {0x61, 0x64, 0x6F, 0x72};

    /** One object in a hundred has this type. */
    static final int RARE_TYPE = 0x43;

    private static final int PACK_CHANGES = 1_000;

    final int entries;
    final EmptyRanges empty = new EmptyRanges();
    final KeyValueStore<Bytes, byte[]> store;

    FilledPartition(int entries, Path folder) {
        this.entries = entries;
        store = open("entries-" + entries, folder);
        write(Action.CREATED, 1, object -> true);
        write(Action.DELETED, 2, object -> !survives(object));
    }

    /** Leaves a long run of RocksDB's deletion markers with no live key among them. */
    void deleteRareType() {
        write(Action.DELETED, 3, object -> isRare(object) && survives(object));
    }

    static byte[] randomKeylet(int type, SplittableRandom random) {
        byte[] keylet = new byte[KeyRanges.KEYLET_BYTES];
        random.nextBytes(keylet);
        ByteBuffer.wrap(keylet).putShort((short) type);
        return keylet;
    }

    @Override
    public void close() {
        store.close();
    }

    private static boolean isRare(int object) {
        return object / 10 % 100 == 0;
    }

    private static boolean survives(int object) {
        return object % 10 == 0;
    }

    private void write(Action action, long ledger, IntPredicate chosen) {
        IndexWriter writer = new IndexWriter(store, IndexProgress.load(store), true, empty);
        SplittableRandom random = new SplittableRandom(entries);
        byte[] hash = new byte[ObjectHistory.HASH_BYTES];
        for (int object = 0; object < entries; object++) {
            byte[] keylet = randomKeylet(isRare(object) ? RARE_TYPE : TYPES[random.nextInt(TYPES.length)], random);
            if (chosen.test(object)) {
                writer.apply(new Change(keylet, Revision.of(ledger, object, action), hash, object, List.of(), null), 0);
            }
            if (object % PACK_CHANGES == 0) {
                writer.flush();
            }
        }
        writer.flush();
    }

    static KeyValueStore<Bytes, byte[]> open(String name, Path folder) {
        Properties properties = new Properties();
        properties.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, StoreMemory.class);
        properties.put(StoreMemory.BUDGET_PROPERTY, Settings.of(Map.of()).get(PipelineSettings.STATE_MEMORY));
        KeyValueStore<Bytes, byte[]> store =
                Stores.persistentKeyValueStore(name).get();
        store.init(
                new MockProcessorContext<>(properties, new TaskId(0, 0), folder.toFile()).getStateStoreContext(),
                store);
        return store;
    }
}

package io.ledgerstamp.app.kafka.streams;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.CompressionType;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.WriteBufferManager;

/** Charges every RocksDB store's blocks, indexes, filters and write buffers to one cache. Kafka instantiates it. */
public final class StoreMemory implements RocksDBConfigSetter {
    /** The Streams property through which the budget arrives, in bytes. */
    public static final String BUDGET_PROPERTY = "ledgerstamp.store.memory";

    private static final double INDEX_SHARE = 0.1;
    private static final double WRITE_BUFFER_FILTER_SHARE = 0.02;

    private record Budget(Cache cache, WriteBufferManager writeBuffers) {}

    /** By size, so a process has one. It is never closed, as stores come and go for as long as the process lives. */
    private static final Map<Long, Budget> BUDGETS = new ConcurrentHashMap<>();

    /** What each of the two pipelines may hold of writes that are not committed yet. It commits early to keep to that. */
    static long uncommittedBytes(long budget) {
        return budget / 8;
    }

    @Override
    public void setConfig(String storeName, Options options, Map<String, Object> config) {
        long bytes = Long.parseLong(String.valueOf(config.get(BUDGET_PROPERTY)));
        Budget budget = BUDGETS.computeIfAbsent(bytes - 2 * uncommittedBytes(bytes), size -> {
            Cache cache = new LRUCache(size, -1, false, INDEX_SHARE);
            return new Budget(cache, new WriteBufferManager(size / 2, cache));
        });
        BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
        table.setBlockCache(budget.cache());
        table.setCacheIndexAndFilterBlocks(true);
        table.setCacheIndexAndFilterBlocksWithHighPriority(true);
        table.setPinTopLevelIndexAndFilter(true);
        options.setTableFormatConfig(table);
        // Looking for an object that is new to the index is common, and has to be cheap.
        options.setOptimizeFiltersForHits(false);
        options.setMemtableWholeKeyFiltering(true);
        options.setMemtablePrefixBloomSizeRatio(WRITE_BUFFER_FILTER_SHARE);
        options.setWriteBufferManager(budget.writeBuffers());
        // Small steps, so that idle stores do not use up the budget with one block each.
        options.setArenaBlockSize(256 << 10);
        // Hashes do not compress, but the numbers between them do.
        options.setCompressionType(CompressionType.LZ4_COMPRESSION);
    }

    @Override
    public void close(String storeName, Options options) {
        // Nothing here belongs to one store.
    }
}

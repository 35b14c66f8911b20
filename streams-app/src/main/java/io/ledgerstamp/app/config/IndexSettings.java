package io.ledgerstamp.app.config;

import java.time.Duration;

/** The keylet index. */
public final class IndexSettings {
    public static final Setting<Boolean> ENABLED = Setting.of(
            "index.enabled",
            Parsers::bool,
            "true",
            "Whether to keep the keylet index and write the keylets topic. Transactions read while it is off are"
                    + " never indexed.");
    public static final Setting<Integer> PARTITIONS = Setting.of(
            "index.partitions",
            Parsers.integer(1, 256),
            "4",
            "The key ranges that the index is split into, and so the threads that can work on it. Fixed after the"
                    + " first start.");
    public static final Setting<Boolean> HISTORY_ENABLED = Setting.of(
            "index.history.enabled",
            Parsers::bool,
            "true",
            "Whether to keep the transactions that touched each object. Switching it off deletes what was kept.");
    public static final Setting<Duration> HISTORY_RETENTION = Setting.of(
            "index.history.retention",
            Parsers.duration("1s", "36500d"),
            "90d",
            "How long after indexing a transaction stays in an object's history.");

    private IndexSettings() {}
}

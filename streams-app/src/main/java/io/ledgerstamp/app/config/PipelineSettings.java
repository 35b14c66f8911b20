package io.ledgerstamp.app.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;

/** What is stamped, in which batches, and with how much disk and memory. */
public final class PipelineSettings {
    public static final Setting<String> APPLICATION_ID = Setting.optional(
            "application.id",
            Parsers::kafkaName,
            "What consumer groups and internal topics start with. Changing it restarts every chain, unless `rebuild` is run before the next start. Unset: `topic.prefix`.");
    public static final Setting<Path> STATE_DIR = Setting.of(
            "state.dir", Parsers::path, "ledgerstamp-state", "The folder of the local stores; one for each instance.");
    public static final Setting<Long> STATE_MEMORY = Setting.of(
            "state.memory",
            Parsers.size("16MiB", "256GiB"),
            "256MiB",
            "Memory that all RocksDB stores share. A quarter of it is for writes that are not committed yet, and the rest lies outside the heap.");
    public static final Setting<List<String>> EVENT_TOPICS = Setting.of(
            "events.topics",
            Parsers.list(Parsers::kafkaName),
            "",
            "Topics whose records are stamped as opaque bytes, separated by commas.");
    public static final Setting<Pattern> EVENT_PATTERN = Setting.optional(
            "events.pattern",
            Parsers::pattern,
            "A Java regular expression. Every topic whose whole name matches it is stamped too, from when it appears. Ledgerstamp's own topics never match.");
    public static final Setting<List<String>> BATCHES_ONLY_TOPICS = Setting.of(
            "batches.only.topics",
            Parsers.list(Parsers::kafkaName),
            "",
            "Source topics that get batch records but no stamp records. Their signatures are made on request.");
    public static final Setting<Integer> BATCH_MAX_RECORDS = Setting.of(
            "batch.max.records",
            Parsers.integer(1, 8191),
            "4095",
            "A batch closes at this many records, or at fewer if the gateway's level limit demands it.");
    public static final Setting<Duration> BATCH_MAX_WAIT = Setting.of(
            "batch.max.wait", Parsers.duration("10ms", "1h"), "1s", "A batch closes this long after its first record.");
    public static final Setting<Long> BACKLOG_MAX_RECORDS = Setting.of(
            "backlog.max.records",
            Parsers.number(1, 1_000_000_000_000L),
            "10000000",
            "An instance stops reading its source topics while more records than this await the gateway.");
    public static final Setting<Duration> LOOKUP_RETENTION = Setting.of(
            "lookup.retention",
            Parsers.duration("1s", "36500d"),
            "90d",
            "How long after signing a stamp can be looked up over HTTP. A batch with a KSI signature stays until it is extended.");
    public static final Setting<Integer> EXTEND_RATE = Setting.of(
            "extend.max.rate",
            Parsers.integer(1, 10_000),
            "10",
            "Batches that an instance extends in a second, at most.");
    public static final Setting<Duration> SHUTDOWN_DRAIN = Setting.of(
            "shutdown.drain",
            Parsers.duration("0s", "10m"),
            "5s",
            "How long a stopping instance waits for the gateway. What is left is signed after the next start.");

    /** The file in the state folder that an instance keeps locked. */
    public static final String STATE_LOCK = "instance.lock";

    private PipelineSettings() {}

    public static String applicationId(Settings settings) {
        return settings.find(APPLICATION_ID).orElseGet(() -> settings.get(TopicSettings.PREFIX));
    }
}

package io.ledgerstamp.app.config;

/** How our topics are named and made. */
public final class TopicSettings {
    public static final Setting<String> PREFIX = Setting.of(
            "topic.prefix", Parsers::kafkaName, "ledgerstamp", "What topic names start with, before the dot.");
    public static final Setting<Integer> PARTITIONS = Setting.of(
            "topic.partitions", Parsers.integer(1, 4096), "6", "Partitions of each topic that Ledgerstamp creates.");
    public static final Setting<Integer> REPLICATION = Setting.optional(
            "topic.replication",
            Parsers.integer(1, 15),
            "Replicas of each topic that Ledgerstamp creates, changelogs included. Unset: the broker's default.");
    public static final Setting<Long> MAX_INPUT_BYTES = Setting.of(
            "input.max.bytes",
            Parsers.size("2MiB", "64MiB"),
            "8MiB",
            "The largest value on the ledger input topic; a larger one is rejected. Topics are sized from it.");

    /** Room for a record's key, its headers and Kafka's framing. */
    private static final int FRAMING_BYTES = 64 << 10;

    private TopicSettings() {}

    /** The largest value that we read from the ledger input topic, or write to any topic. */
    public static int maxValueBytes(Settings settings) {
        return settings.get(MAX_INPUT_BYTES).intValue();
    }

    /** The {@code max.message.bytes} of our topics. */
    public static int maxRecordBytes(Settings settings) {
        return maxValueBytes(settings) + FRAMING_BYTES;
    }
}

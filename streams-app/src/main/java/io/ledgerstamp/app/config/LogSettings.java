package io.ledgerstamp.app.config;

/** What is logged, and in which form. */
public final class LogSettings {
    /** The least serious kind of event that is logged. */
    public enum Level {
        OFF,
        ERROR,
        WARN,
        INFO,
        DEBUG
    }

    /** How an event is written. */
    public enum Format {
        TEXT,
        JSON
    }

    public static final Setting<Level> LEVEL = Setting.of(
            "log.level",
            Parsers.oneOf(Level.class),
            "info",
            "How much Ledgerstamp itself logs: off, error, warn, info or debug.");
    public static final Setting<Level> LIBRARIES_LEVEL = Setting.of(
            "log.libraries.level", Parsers.oneOf(Level.class), "error", "How much Kafka and the other libraries log.");
    public static final Setting<Format> FORMAT =
            Setting.of("log.format", Parsers.oneOf(Format.class), "text", "`text`, or `json` for one object a line.");

    private LogSettings() {}
}

package io.ledgerstamp.app.config;

/** How transactions are read, judged and shown. */
public final class LedgerSettings {
    public static final Setting<Boolean> ENABLED = Setting.of(
            "ledger.enabled", Parsers::bool, "true", "Run the ledger pipeline. If false, only `events.topics` run.");
    public static final Setting<Boolean> ANALYTICS = Setting.of(
            "analytics.enabled", Parsers::bool, "true", "Write each accepted transaction to the transactions topic.");

    private LedgerSettings() {}
}

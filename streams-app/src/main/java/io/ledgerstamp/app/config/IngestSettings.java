package io.ledgerstamp.app.config;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;

/** How {@code ingest} follows a node. */
public final class IngestSettings {
    /** Reads one node's URL, and never quotes it. */
    public static final Function<String, URI> NODE_URL = Parsers.url("ws", "wss", "http", "https");

    public static final Setting<List<URI>> NODES = Setting.secret(
            "ingest.nodes",
            Parsers.list(NODE_URL),
            "The nodes' URLs, separated by commas, for when `--node` is not given. There is no default node.");
    public static final Setting<String> ID = Setting.of(
            "ingest.id",
            Parsers::kafkaName,
            "main",
            "Names the cursor. Copies with the same id fence each other; give a backfill its own.");
    public static final Setting<Integer> IN_FLIGHT = Setting.of(
            "ingest.in.flight", Parsers.integer(1, 64), "8", "How many ledgers are fetched at the same time.");
    public static final Setting<Duration> TIMEOUT = Setting.of(
            "ingest.timeout",
            Parsers.duration("100ms", "10m"),
            "10s",
            "How long a node may take over an answer before its connection counts as silent and is dropped.");
    public static final Setting<Duration> PATIENCE = Setting.of(
            "ingest.patience",
            Parsers.duration("100ms", "365d"),
            "45s",
            "How long `ingest` tries for a ledger that no node serves before it exits with the reasons.");
    public static final Setting<Integer> HTTP_PORT = Setting.optional(
            "ingest.http.port",
            Parsers.integer(0, 65_535),
            "The port of `ingest`'s metrics and liveness probe, guarded by the `http.*` settings. Unset: none.");

    private IngestSettings() {}
}

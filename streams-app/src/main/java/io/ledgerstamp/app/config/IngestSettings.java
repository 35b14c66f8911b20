package io.ledgerstamp.app.config;

/** How {@code ingest} follows a node. */
public final class IngestSettings {
    private IngestSettings() {}
}

package io.ledgerstamp.app.stamping;

import io.ledgerstamp.app.batch.ManifestEntry;

/** A source record whose outcome is decided. */
public interface Batchable {
    ManifestEntry entry();
}

package io.ledgerstamp.app.stamping;

import io.ledgerstamp.evidence.internal.batch.ManifestEntry;

/** A source record whose outcome is decided. */
public interface Batchable {
    ManifestEntry entry();
}

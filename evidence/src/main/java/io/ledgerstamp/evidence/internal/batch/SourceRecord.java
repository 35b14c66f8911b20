package io.ledgerstamp.evidence.internal.batch;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record of a stamped topic, with all that a manifest covers of it.
 *
 * @param timestamp in milliseconds; not positive if it has none
 */
public record SourceRecord(
        long offset, long timestamp, byte @Nullable [] key, byte @Nullable [] value, List<Header> headers) {
    /** Names may repeat, and their order counts. */
    public record Header(String name, byte @Nullable [] value) {}

    public RecordDigests digests() {
        return RecordDigests.of(key, value, headers);
    }

    /** About how many bytes it holds. */
    public long size() {
        long size = lengthOf(key) + lengthOf(value);
        for (Header header : headers) {
            size += header.name().length() + lengthOf(header.value());
        }
        return size;
    }

    private static long lengthOf(byte @Nullable [] bytes) {
        return bytes == null ? 0 : bytes.length;
    }
}

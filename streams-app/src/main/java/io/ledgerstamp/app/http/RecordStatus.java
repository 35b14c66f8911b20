package io.ledgerstamp.app.http;

import io.ledgerstamp.app.stamping.StampLookup;
import java.time.Instant;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What became of one source record, as the API shows it: bytes in hex, times in ISO 8601. */
record RecordStatus(
        String status,
        @Nullable String reason,
        @Nullable String hash,
        Place source,
        @Nullable String timestamp,
        @Nullable String documentSha256,
        long batchSequence,
        @Nullable String signingTime,
        @Nullable String publicationTime,
        boolean sandbox,
        @Nullable String signature) {

    static final HexFormat HEX = HexFormat.of().withUpperCase();

    /** Stamped before pending before rejected. Ties are broken too, so that every instance gives the same answer. */
    static final Comparator<RecordStatus> EARLIEST_STAMP_FIRST = Comparator.comparing(RecordStatus::signedAt)
            .thenComparing(status -> status.reason() != null)
            .thenComparing(status -> status.source().partition());

    record Place(String topic, int partition, long offset) {}

    static RecordStatus of(StampLookup.Found found) {
        return new RecordStatus(
                found.status().name().toLowerCase(Locale.ROOT),
                found.reason(),
                hex(found.transactionHash()),
                new Place(found.topic(), found.partition(), found.offset()),
                text(found.timestamp() < 0 ? null : Instant.ofEpochMilli(found.timestamp())),
                hex(found.documentSha256()),
                found.batchSequence(),
                text(found.signingTime()),
                text(found.publicationTime()),
                found.sandbox(),
                hex(found.signature()));
    }

    private Instant signedAt() {
        return signingTime == null ? Instant.MAX : Instant.parse(signingTime);
    }

    private static @Nullable String hex(byte @Nullable [] bytes) {
        return bytes == null ? null : HEX.formatHex(bytes);
    }

    private static @Nullable String text(@Nullable Instant time) {
        return time == null ? null : time.toString();
    }
}

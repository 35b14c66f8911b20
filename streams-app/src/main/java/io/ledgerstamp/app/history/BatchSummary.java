package io.ledgerstamp.app.history;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.ledgerstamp.app.batch.ChainPosition;
import io.ledgerstamp.app.batch.Manifest;
import io.ledgerstamp.app.batch.Sha256;
import io.ledgerstamp.app.batch.SignedBatch;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Comparator;
import org.apache.kafka.common.Uuid;

/**
 * What is known of a batch without loading it.
 *
 * @param hash the manifest's
 * @param verified false if its signature gave no verdict
 */
public record BatchSummary(
        ChainPosition position,
        byte[] hash,
        long firstOffset,
        long lastOffset,
        Instant signingTime,
        boolean verified,
        boolean extended) {

    /** The better evidence first. Nobody can sign in the past, so nothing that is added later displaces a batch. */
    public static final Comparator<BatchSummary> BEST_FIRST = Comparator.comparing(
                    BatchSummary::verified, Comparator.reverseOrder())
            .thenComparing(BatchSummary::signingTime)
            .thenComparing(BatchSummary::extended, Comparator.reverseOrder());

    private static final int FIXED_BYTES = 6 * Long.BYTES + Integer.BYTES + 2 * Sha256.BYTES + 2;

    static BatchSummary of(SignedBatch batch, boolean verified) {
        Manifest manifest = batch.manifest();
        return new BatchSummary(
                manifest.position(),
                manifest.hash(),
                manifest.firstOffset(),
                manifest.lastOffset(),
                batch.signingTime(),
                verified,
                batch.publicationTime().isPresent());
    }

    public static BatchSummary fromBytes(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        ChainPosition position = new ChainPosition(
                new String(bytes, FIXED_BYTES, bytes.length - FIXED_BYTES, US_ASCII),
                new Uuid(in.getLong(), in.getLong()),
                in.getInt(),
                in.getLong(),
                hash(in));
        return new BatchSummary(
                position,
                hash(in),
                in.getLong(),
                in.getLong(),
                Instant.ofEpochSecond(in.getLong()),
                in.get() != 0,
                in.get() != 0);
    }

    /** For scratch tables only. */
    public byte[] toBytes() {
        return ByteBuffer.allocate(FIXED_BYTES + position.topic().length())
                .putLong(position.topicId().getMostSignificantBits())
                .putLong(position.topicId().getLeastSignificantBits())
                .putInt(position.partition())
                .putLong(position.sequence())
                .put(position.previousHash())
                .put(hash)
                .putLong(firstOffset)
                .putLong(lastOffset)
                .putLong(signingTime.getEpochSecond())
                .put((byte) (verified ? 1 : 0))
                .put((byte) (extended ? 1 : 0))
                .put(position.topic().getBytes(US_ASCII))
                .array();
    }

    public int partition() {
        return position.partition();
    }

    public long sequence() {
        return position.sequence();
    }

    private static byte[] hash(ByteBuffer in) {
        byte[] hash = new byte[Sha256.BYTES];
        in.get(hash);
        return hash;
    }
}

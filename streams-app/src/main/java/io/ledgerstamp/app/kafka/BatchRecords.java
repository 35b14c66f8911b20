package io.ledgerstamp.app.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ledgerstamp.evidence.internal.batch.AnchoredBatch;
import io.ledgerstamp.evidence.internal.batch.ChainPosition;
import io.ledgerstamp.evidence.internal.batch.LeafStamp;
import io.ledgerstamp.evidence.internal.batch.MalformedBatchException;
import io.ledgerstamp.evidence.internal.batch.Manifest;
import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import io.ledgerstamp.evidence.internal.batch.SealedBatch;
import io.ledgerstamp.evidence.internal.batch.Sha256;
import io.ledgerstamp.evidence.internal.batch.SignedBatch;
import io.ledgerstamp.evidence.internal.batch.SignedTree;
import io.ledgerstamp.evidence.internal.check.BatchClaim;
import io.ledgerstamp.evidence.internal.check.SourcePartition;
import io.ledgerstamp.evidence.internal.round.BlindedTree;
import io.ledgerstamp.internal.Buffers;
import io.ledgerstamp.internal.Hex;
import io.ledgerstamp.schemas.Batch;
import io.ledgerstamp.schemas.BatchTree;
import io.ledgerstamp.schemas.Sealed;
import io.ledgerstamp.schemas.Source;
import io.ledgerstamp.schemas.Stamp;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Batches and stamps as they stand on their topics. */
public final class BatchRecords {
    private static final Pattern KEY = Pattern.compile("([\\w.-]{1,249})/(\\d{1,9})/\\d+/\\p{XDigit}{64}");

    private BatchRecords() {}

    /** With the manifest's hash in the key, compaction lets a batch replace only its own earlier record. */
    public static String key(Manifest manifest) {
        ChainPosition position = manifest.position();
        return key(position.topic(), position.partition(), position.sequence(), manifest.hash());
    }

    public static String key(BatchClaim claim) {
        return key(claim.topic(), claim.partition(), claim.sequence(), Sha256.of(claim.manifest()));
    }

    /** All batches of a chain go to one partition of a topic, this number modulo its count, and so stay in order. */
    public static int spread(String topic, int partition) {
        return topic.hashCode() + partition;
    }

    /** The chain that a key names, if it is a batch's. */
    public static Optional<SourcePartition> chainOf(byte @Nullable [] key) {
        Matcher parts = KEY.matcher(key == null ? "" : new String(key, UTF_8));
        return parts.matches()
                ? Optional.of(new SourcePartition(parts.group(1), Integer.parseInt(parts.group(2))))
                : Optional.empty();
    }

    public static Stamp toRecord(LeafStamp stamp) {
        RecordPlace source = stamp.source();
        return new Stamp(
                new Source(source.topic(), source.partition(), source.offset()),
                stamp.outcome().transactionHashHex(),
                ByteBuffer.wrap(stamp.outcome().documentHash()),
                stamp.signingTime(),
                stamp.batchSequence(),
                stamp.sandbox(),
                ByteBuffer.wrap(stamp.signature()));
    }

    public static Batch toRecord(SignedBatch batch) {
        Manifest manifest = batch.manifest();
        ChainPosition position = manifest.position();
        return new Batch(
                position.topic(),
                position.partition(),
                position.sequence(),
                ByteBuffer.wrap(manifest.hash()),
                manifest.firstOffset(),
                manifest.lastOffset(),
                manifest.entries().size(),
                ByteBuffer.wrap(manifest.bytes()),
                ByteBuffer.wrap(batch.sealed().seed()),
                batch.trees().stream()
                        .map(tree -> new BatchTree(
                                tree.documentCount(),
                                ByteBuffer.wrap(tree.signature().toBytes())))
                        .toList(),
                batch.signingTime(),
                batch.publicationTime().orElse(null));
    }

    public static Sealed toRecord(SealedBatch batch, Instant sealedAt) {
        Manifest manifest = batch.manifest();
        ChainPosition position = manifest.position();
        return new Sealed(
                position.topic(),
                position.partition(),
                position.sequence(),
                manifest.firstOffset(),
                manifest.lastOffset(),
                ByteBuffer.wrap(new BlindedTree(batch).root()),
                sealedAt,
                ByteBuffer.wrap(batch.seed()),
                ByteBuffer.wrap(manifest.bytes()));
    }

    /** Throws {@link MalformedBatchException} unless every field agrees with the manifest and the seed. */
    public static SealedBatch fromRecord(Sealed record) {
        SealedBatch batch = sealed(record.getManifest(), record.getBlindingSeed());
        if (!toRecord(batch, record.getSealedTime()).equals(record)) {
            throw new MalformedBatchException("the record's fields differ from its manifest or its seed");
        }
        return batch;
    }

    /** Throws {@link MalformedBatchException} unless every field agrees with the manifest and the signatures. */
    public static SignedBatch fromRecord(Batch record) {
        SealedBatch sealed = sealed(record.getManifest(), record.getBlindingSeed());
        List<SignedTree> trees = record.getTrees().stream()
                .map(tree -> SignedTree.parse(tree.getLeafCount(), Buffers.copy(tree.getSignature())))
                .toList();
        SignedBatch batch = new SignedBatch(sealed, trees);
        if (!toRecord(batch).equals(record)) {
            throw new MalformedBatchException("the record's fields differ from its signed manifest or its signatures");
        }
        return batch;
    }

    public static BatchClaim claimOf(RecordPlace place, Batch record) {
        return new BatchClaim(
                place,
                record.getTopic(),
                record.getPartition(),
                record.getSequence(),
                record.getFirstOffset(),
                record.getLastOffset(),
                record.getSigningTime(),
                Buffers.copy(record.getManifest()),
                () -> AnchoredBatch.of(fromRecord(record)));
    }

    public static BatchClaim claimOf(RecordPlace place, Sealed record) {
        return new BatchClaim(
                place,
                record.getTopic(),
                record.getPartition(),
                record.getSequence(),
                record.getFirstOffset(),
                record.getLastOffset(),
                record.getSealedTime(),
                Buffers.copy(record.getManifest()),
                () -> new AnchoredBatch(fromRecord(record), null, null));
    }

    public static SealedBatch sealed(ByteBuffer manifest, ByteBuffer seed) {
        return new SealedBatch(Manifest.parse(Buffers.copy(manifest)), Buffers.copy(seed));
    }

    private static String key(String topic, int partition, long sequence, byte[] manifestHash) {
        return topic + "/" + partition + "/" + sequence + "/" + Hex.of(manifestHash);
    }
}

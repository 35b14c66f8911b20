package io.ledgerstamp.app.batch;

import io.ledgerstamp.ksi.KsiException;
import io.ledgerstamp.ksi.KsiSignature;
import io.ledgerstamp.schemas.Batch;
import io.ledgerstamp.schemas.BatchTree;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;

/** A batch as it stands on the batch topic. */
public final class BatchRecords {
    private BatchRecords() {}

    /** With the manifest's hash in the key, compaction lets a batch replace only its own earlier record. */
    public static String key(Manifest manifest) {
        ChainPosition position = manifest.position();
        return position.topic() + "/" + position.partition() + "/" + position.sequence() + "/"
                + HexFormat.of().withUpperCase().formatHex(manifest.hash());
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

    /** Throws {@link MalformedBatchException} unless every field agrees with the manifest and the signatures. */
    public static SignedBatch fromRecord(Batch record) {
        SealedBatch sealed =
                new SealedBatch(Manifest.parse(bytes(record.getManifest())), bytes(record.getBlindingSeed()));
        List<SignedTree> trees;
        try {
            trees = record.getTrees().stream()
                    .map(tree -> new SignedTree(
                            tree.getLeafCount(), KsiSignature.parseUnverified(bytes(tree.getSignature()))))
                    .toList();
        } catch (KsiException e) {
            throw new MalformedBatchException("a signature cannot be read: " + e.getMessage(), e);
        }
        SignedBatch batch = new SignedBatch(sealed, trees);
        if (!toRecord(batch).equals(record)) {
            throw new MalformedBatchException("the record's fields differ from its signed manifest or its signatures");
        }
        return batch;
    }

    private static byte[] bytes(ByteBuffer buffer) {
        return ManifestEntry.take(buffer.duplicate(), buffer.remaining());
    }
}

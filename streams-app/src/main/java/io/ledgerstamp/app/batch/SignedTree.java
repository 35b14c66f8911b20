package io.ledgerstamp.app.batch;

import io.ledgerstamp.ksi.KsiSignature;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * One of a batch's trees.
 *
 * @param documentCount its leaves besides the manifest
 * @param signature the stand-alone signature of its root
 */
public record SignedTree(int documentCount, KsiSignature signature) {
    public static Instant lastSigningTime(List<SignedTree> trees) {
        return trees.stream()
                .map(SignedTree::signingTime)
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }

    public Instant signingTime() {
        return signature.signingTime();
    }

    /** Present once the signature has been extended to a publication. */
    public Optional<Instant> publicationTime() {
        return signature
                .publicationRecord()
                .map(publication -> publication.publishedData().instant());
    }
}

package io.ledgerstamp.ksi;

import java.util.concurrent.CompletableFuture;

/** A signing service. No method blocks; a future fails with a {@link KsiException}. */
@FunctionalInterface
public interface Aggregator {
    /**
     * Signs the root of a local tree. The signature stands alone: its first link already counts the level.
     *
     * @param level the root's height, 0 for a document's own hash
     */
    CompletableFuture<KsiSignature> sign(Imprint hash, int level);

    /** Signs a document's hash. */
    default CompletableFuture<KsiSignature> sign(Imprint hash) {
        return sign(hash, 0);
    }

    /** Signs the chain's output, and gives a signature of the chain's input, which lies at the start level. */
    default CompletableFuture<KsiSignature> sign(AggregationChain chain, int startLevel) {
        AggregationChain.Output root = chain.aggregate(startLevel);
        return sign(root.hash(), root.level())
                .thenApply(signature ->
                        SignatureBuilder.from(signature).startLevel(startLevel).buildWith(chain));
    }
}

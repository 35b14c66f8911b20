package io.ledgerstamp.ledger.proof;

import io.ledgerstamp.ledger.Hash256;
import io.ledgerstamp.ledger.internal.Digests;
import io.ledgerstamp.ledger.internal.HashPrefix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The root hash of the ledger's 16-way radix tree, from leaves in key order. Only the inner nodes on the path to the
 * latest leaf are still open, so memory does not grow with the tree.
 */
final class RadixTree {
    private static final int NIBBLES = 2 * Hash256.BYTES;

    /** The children's hashes of the open inner node at each depth. */
    private final byte[][] open = new byte[NIBBLES][16 * Hash256.BYTES];

    /** A leaf hangs just below the longest prefix that it shares with a neighbour, so it waits for the next one. */
    private byte @Nullable [] waitingKey;

    private byte[] waitingHash = new byte[0];
    private int sharedWithPrevious;

    void add(Hash256 leafKey, byte[] leafHash) throws ProofException {
        byte[] key = leafKey.bytes();
        if (waitingKey != null) {
            if (Arrays.compareUnsigned(waitingKey, key) >= 0) {
                throw new ProofException(leafKey + " is repeated or out of order");
            }
            int differing = Arrays.mismatch(waitingKey, key);
            int shared = 2 * differing + (((waitingKey[differing] ^ key[differing]) & 0xF0) == 0 ? 1 : 0);
            place(waitingKey, shared);
            sharedWithPrevious = shared;
        }
        waitingKey = key;
        waitingHash = leafHash;
    }

    /** Ends the tree. An empty one has the hash zero. */
    Hash256 root() {
        if (waitingKey == null) {
            return Hash256.ZERO;
        }
        place(waitingKey, 0);
        return Hash256.sha512Half(HashPrefix.INNER_NODE, open[0]);
    }

    /** Hangs the waiting leaf, and closes the inner nodes that the next leaf does not pass through. */
    private void place(byte[] key, int sharedWithNext) {
        int depth = Math.max(sharedWithPrevious, sharedWithNext);
        setChild(depth, key, waitingHash);
        for (; depth > sharedWithNext; depth--) {
            setChild(depth - 1, key, Digests.sha512Half(HashPrefix.INNER_NODE, open[depth]));
            Arrays.fill(open[depth], (byte) 0);
        }
    }

    private void setChild(int depth, byte[] key, byte[] hash) {
        int branch = (key[depth / 2] >> (depth % 2 == 0 ? 4 : 0)) & 0xF;
        System.arraycopy(hash, 0, open[depth], branch * Hash256.BYTES, Hash256.BYTES);
    }
}

package io.ledgerstamp.ksi;

import java.security.DigestException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * A Merkle tree of blinded SHA-256 leaves, so that one request to the aggregator signs them all. Immutable.
 *
 * <p>The same leaves and IV give the same tree in every release, since stored batches are rebuilt with it. Below, all
 * hashes are whole imprints (the byte 01 and a SHA-256 digest) and a level is one byte.
 *
 * <ol>
 *   <li>{@code mask[i] = H(node[i-1] | IV)}, where {@code node[-1]} is 01 and 32 zero bytes.
 *   <li>{@code node[i] = H(mask[i] | leaf[i] | 1)}. These nodes are row 0.
 *   <li>Row {@code r + 1} pairs row {@code r} from the left: {@code H(left | right | r + 2)}. A last node without a
 *       partner moves up unchanged, and keeps its level.
 *   <li>The row with one node holds the root, at level {@code 1 + ceil(log2(leaves))}.
 * </ol>
 *
 * <p>A leaf's signature shows its own mask and its neighbours' nodes. Without the IV these confirm no guess at a
 * neighbour. Use each IV for one tree only: trees that share an IV and their first leaves share masks.
 */
public final class LocalTree {
    /** The most leaves in one tree. */
    public static final int MAX_LEAVES = 1 << 22;

    /** The shortest IV that is accepted. 32 random bytes are the usual choice. */
    private static final int MIN_IV_LENGTH = 16;

    static final HashAlgorithm ALGORITHM = HashAlgorithm.SHA_256;
    static final int DIGEST_LENGTH = 32;

    private static final int IMPRINT_LENGTH = 1 + DIGEST_LENGTH;

    // Bare digests back to back: an object for each node would cost more than hashing it.
    private final byte[] leaves;
    private final byte[] masks;
    private final byte[][] rows;

    private LocalTree(byte[] leaves, byte[] iv) {
        int size = leaves.length / DIGEST_LENGTH;
        if (iv.length < MIN_IV_LENGTH) {
            throw new IllegalArgumentException("the IV needs " + MIN_IV_LENGTH + " bytes or more, got " + iv.length);
        }
        this.leaves = leaves;
        this.masks = new byte[leaves.length];
        this.rows = new byte[levelFor(size)][];
        Hasher hasher = new Hasher(iv);
        rows[0] = hasher.blind(leaves, masks);
        for (int row = 1; row < rows.length; row++) {
            rows[row] = hasher.pair(rows[row - 1], row + 1);
        }
    }

    /** Builds the tree of SHA-256 hashes under a secret, random IV. */
    public static LocalTree of(List<Imprint> leaves, byte[] iv) {
        byte[] digests = new byte[requireSize(leaves.size()) * DIGEST_LENGTH];
        int offset = 0;
        for (Imprint leaf : leaves) {
            if (leaf.algorithm() != ALGORITHM) {
                throw new IllegalArgumentException("a leaf must be a SHA-256 hash, got " + leaf);
            }
            System.arraycopy(leaf.digest(), 0, digests, offset, DIGEST_LENGTH);
            offset += DIGEST_LENGTH;
        }
        return new LocalTree(digests, iv);
    }

    /** Builds the tree of bare SHA-256 digests that lie back to back, under a secret, random IV. */
    public static LocalTree of(byte[] digests, byte[] iv) {
        if (digests.length % DIGEST_LENGTH != 0) {
            throw new IllegalArgumentException(digests.length + " bytes are not a whole number of SHA-256 digests");
        }
        return new LocalTree(digests.clone(), iv);
    }

    /** How many leaves fit under a root of this level or lower. The masks take one level, so level 0 holds none. */
    public static int maxLeaves(int level) {
        return level < 1 ? 0 : 1 << (Math.min(level, levelFor(MAX_LEAVES)) - 1);
    }

    /** The root's level in a tree of this many leaves. */
    private static int levelFor(int leaves) {
        return 1 + Integer.SIZE - Integer.numberOfLeadingZeros(requireSize(leaves) - 1);
    }

    private static int requireSize(int leaves) {
        if (leaves < 1 || leaves > MAX_LEAVES) {
            throw new IllegalArgumentException("a tree has from 1 to " + MAX_LEAVES + " leaves, got " + leaves);
        }
        return leaves;
    }

    /** The number of leaves. */
    public int size() {
        return leaves.length / DIGEST_LENGTH;
    }

    /** The hash to have signed. */
    public Imprint root() {
        return Imprint.of(ALGORITHM, rows[rows.length - 1]);
    }

    /** The level to have the root signed at. */
    public int level() {
        return rows.length;
    }

    public Imprint leaf(int index) {
        int offset = Objects.checkIndex(index, size()) * DIGEST_LENGTH;
        return Imprint.of(ALGORITHM, Arrays.copyOfRange(leaves, offset, offset + DIGEST_LENGTH));
    }

    /**
     * Prepares the leaves' signatures from the root's, which is verified internally here, once for them all.
     *
     * @param rootSignature what {@link Aggregator#sign(Imprint, int)} gave for {@link #root} and {@link #level}, or an
     *     extension of it
     * @throws KsiException if it is inconsistent, or not for this root and level
     */
    public LeafSignatures signatures(KsiSignature rootSignature) {
        VerificationContext root =
                VerificationContext.empty().withDocumentHash(root()).withLevel(level());
        rootSignature.verify(Policy.INTERNAL, root).requireOk();
        return new LeafSignatures(this, rootSignature);
    }

    byte[] leafDigests() {
        return leaves;
    }

    byte[] maskDigests() {
        return masks;
    }

    byte[] rowDigests(int row) {
        return rows[row];
    }

    /** One digest and two buffers, whose algorithm bytes are written once, for all the steps of a tree. */
    private static final class Hasher {
        private final MessageDigest digest = ALGORITHM.newDigest();
        private final byte[] step = new byte[2 * IMPRINT_LENGTH + 1];
        private final byte[] maskInput;

        Hasher(byte[] iv) {
            maskInput = new byte[IMPRINT_LENGTH + iv.length];
            System.arraycopy(iv, 0, maskInput, IMPRINT_LENGTH, iv.length);
            maskInput[0] = (byte) ALGORITHM.id();
            step[0] = (byte) ALGORITHM.id();
            step[IMPRINT_LENGTH] = (byte) ALGORITHM.id();
        }

        byte[] blind(byte[] leaves, byte[] masks) {
            byte[] nodes = new byte[leaves.length];
            for (int at = 0; at < leaves.length; at += DIGEST_LENGTH) {
                hash(maskInput, masks, at);
                join(masks, at, leaves, at, 1);
                hash(step, nodes, at);
                System.arraycopy(nodes, at, maskInput, 1, DIGEST_LENGTH);
            }
            return nodes;
        }

        byte[] pair(byte[] row, int level) {
            byte[] parents = new byte[(row.length / DIGEST_LENGTH + 1) / 2 * DIGEST_LENGTH];
            for (int at = 0; at < parents.length; at += DIGEST_LENGTH) {
                int left = 2 * at;
                int right = left + DIGEST_LENGTH;
                if (right < row.length) {
                    join(row, left, row, right, level);
                    hash(step, parents, at);
                } else {
                    System.arraycopy(row, left, parents, at, DIGEST_LENGTH);
                }
            }
            return parents;
        }

        private void join(byte[] left, int leftAt, byte[] right, int rightAt, int level) {
            System.arraycopy(left, leftAt, step, 1, DIGEST_LENGTH);
            System.arraycopy(right, rightAt, step, IMPRINT_LENGTH + 1, DIGEST_LENGTH);
            step[2 * IMPRINT_LENGTH] = (byte) level;
        }

        private void hash(byte[] input, byte[] target, int at) {
            digest.update(input);
            try {
                digest.digest(target, at, DIGEST_LENGTH);
            } catch (DigestException e) {
                throw new IllegalStateException("a SHA-256 digest did not fit into 32 bytes", e);
            }
        }
    }
}

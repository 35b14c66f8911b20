package io.ledgerstamp.ksi;

import static io.ledgerstamp.ksi.LocalTree.ALGORITHM;
import static io.ledgerstamp.ksi.LocalTree.DIGEST_LENGTH;

import io.ledgerstamp.ksi.internal.Tlv;
import io.ledgerstamp.ksi.internal.TlvWriter;
import java.nio.ByteBuffer;
import java.util.Objects;

/**
 * The signatures of a {@link LocalTree}'s leaves. Immutable. They differ only in their lowest chain, so everything
 * else is encoded once, and a leaf costs one array and no hashing.
 */
public final class LeafSignatures {
    private static final int LONG_HEADER = 4;
    private static final int SHORT_HEADER = 2;
    private static final int LONG_FORM = 0x8000;
    private static final int IMPRINT_ELEMENT = SHORT_HEADER + 1 + DIGEST_LENGTH;
    private static final int BYTE_ELEMENT = SHORT_HEADER + 1;
    private static final int LINK = SHORT_HEADER + IMPRINT_ELEMENT;

    private final LocalTree tree;
    private final byte[] timeAndParentIndex;
    private final byte[] tail;

    LeafSignatures(LocalTree tree, KsiSignature rootSignature) {
        this.tree = tree;
        this.tail =
                SignatureBuilder.from(rootSignature).sharedTail(new AggregationChain.Output(tree.root(), tree.level()));
        TlvWriter fields = new TlvWriter().integer(AggregationChain.AGGREGATION_TIME, rootSignature.aggregationTime());
        rootSignature.lowestChain().index().forEach(value -> fields.integer(AggregationChain.INDEX, value));
        this.timeAndParentIndex = fields.toBytes();
        if (maxEncodedLength() > Tlv.MAX_ENCODED_LENGTH) {
            throw new KsiException("the root's signature leaves no room for a leaf's chain");
        }
    }

    /** No leaf's signature is longer than this. */
    int maxEncodedLength() {
        // The first leaf has a link in every row. Another may have fewer, but none has more.
        return 2 * LONG_HEADER + chainLength(Long.BYTES, tree.level() * (LINK + BYTE_ELEMENT)) + tail.length;
    }

    /** The leaf's signature as a value. Where bytes are all that is needed, {@link #encoded} is far cheaper. */
    public KsiSignature signature(int leaf) {
        return KsiSignature.parseUnverified(encoded(leaf));
    }

    /** The leaf's signature as the content of a {@code .ksig} file. */
    public byte[] encoded(int leaf) {
        Objects.checkIndex(leaf, tree.size());
        // The header needs the chain's length and the index needs its shape, so the path is walked twice.
        int links = 1;
        int linkBytes = LINK;
        long shape = 0;
        int level = 1;
        for (int row = 0; row < tree.level() - 1; row++) {
            if (hasSibling(leaf, row)) {
                shape |= (isLeft(leaf, row) ? 1L : 0L) << links++;
                linkBytes += level == row + 1 ? LINK : LINK + BYTE_ELEMENT;
                level = row + 2;
            }
        }
        shape |= 1L << links;

        int shapeLength = TlvWriter.integerLength(shape);
        int chainLength = chainLength(shapeLength, linkBytes);
        ByteBuffer out = ByteBuffer.allocate(2 * LONG_HEADER + chainLength + tail.length);
        out.putShort((short) (LONG_FORM | KsiSignature.TAG)).putShort((short) (out.capacity() - LONG_HEADER));
        out.putShort((short) (LONG_FORM | AggregationChain.TAG)).putShort((short) chainLength);
        out.put(timeAndParentIndex);
        putHeader(out, AggregationChain.INDEX, shapeLength);
        for (int i = shapeLength - 1; i >= 0; i--) {
            out.put((byte) (shape >>> (8 * i)));
        }
        putImprint(out, AggregationChain.INPUT_HASH, tree.leafDigests(), leaf);
        putByte(out, AggregationChain.ALGORITHM, ALGORITHM.id());
        putLinks(out, leaf);
        return out.put(tail).array();
    }

    private int chainLength(int shapeLength, int linkBytes) {
        return timeAndParentIndex.length + SHORT_HEADER + shapeLength + IMPRINT_ELEMENT + BYTE_ELEMENT + linkBytes;
    }

    private void putLinks(ByteBuffer out, int leaf) {
        putLink(out, Direction.RIGHT, 0, tree.maskDigests(), leaf);
        int level = 1;
        for (int row = 0; row < tree.level() - 1; row++) {
            if (hasSibling(leaf, row)) {
                Direction direction = isLeft(leaf, row) ? Direction.LEFT : Direction.RIGHT;
                putLink(out, direction, row + 1 - level, tree.rowDigests(row), (leaf >> row) ^ 1);
                level = row + 2;
            }
        }
    }

    private boolean hasSibling(int leaf, int row) {
        return ((leaf >> row) ^ 1) <= (tree.size() - 1) >> row;
    }

    private static boolean isLeft(int leaf, int row) {
        return ((leaf >> row) & 1) == 0;
    }

    private static void putLink(ByteBuffer out, Direction direction, int correction, byte[] digests, int sibling) {
        putHeader(out, direction.tag(), correction == 0 ? IMPRINT_ELEMENT : BYTE_ELEMENT + IMPRINT_ELEMENT);
        if (correction > 0) {
            putByte(out, AggregationLink.LEVEL_CORRECTION, correction);
        }
        putImprint(out, AggregationLink.SIBLING_HASH, digests, sibling);
    }

    private static void putImprint(ByteBuffer out, int tag, byte[] digests, int index) {
        putHeader(out, tag, 1 + DIGEST_LENGTH);
        out.put((byte) ALGORITHM.id()).put(digests, index * DIGEST_LENGTH, DIGEST_LENGTH);
    }

    private static void putByte(ByteBuffer out, int tag, int value) {
        putHeader(out, tag, 1);
        out.put((byte) value);
    }

    private static void putHeader(ByteBuffer out, int tag, int length) {
        out.put((byte) tag).put((byte) length);
    }
}

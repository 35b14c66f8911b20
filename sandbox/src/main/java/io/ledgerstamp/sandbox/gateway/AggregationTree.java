package io.ledgerstamp.sandbox.gateway;

import io.ledgerstamp.ksi.AggregationChain;
import io.ledgerstamp.ksi.AggregationLink;
import io.ledgerstamp.ksi.Direction;
import io.ledgerstamp.ksi.HashAlgorithm;
import io.ledgerstamp.ksi.Imprint;
import io.ledgerstamp.ksi.Metadata;
import io.ledgerstamp.ksi.Sibling;
import java.util.ArrayList;
import java.util.List;

/**
 * The tree over one second's requests. As at a real gateway, each request is first joined with its client's identity,
 * and a second chain above the tree names the aggregator.
 */
final class AggregationTree {
    static final HashAlgorithm ALGORITHM = HashAlgorithm.SHA_256;

    /** One request. */
    record Leaf(Imprint hash, int level, String client) {}

    private record Node(Imprint hash, int level) {}

    private final long time;
    private final List<Leaf> leaves;
    private final List<List<AggregationLink>> paths = new ArrayList<>();
    private final AggregationChain top;
    private final Imprint root;

    AggregationTree(long time, List<Leaf> leaves) {
        this.time = time;
        this.leaves = leaves;
        Node below = build(0, leaves.size());
        AggregationLink identity = new AggregationLink(Direction.LEFT, 0, Metadata.of(SandboxGateway.IDENTITY));
        this.top = AggregationChain.of(time, List.of(), below.hash(), ALGORITHM, List.of(identity));
        this.root = top.aggregate(below.level()).hash();
    }

    /** Visits the leaves from left to right, so {@code paths} grows in their order. */
    private Node build(int from, int to) {
        if (to - from == 1) {
            Leaf leaf = leaves.get(from);
            Metadata client = Metadata.of(leaf.client());
            // The request's level is counted but not written: the client adds it, or a chain of its own.
            paths.add(new ArrayList<>(List.of(new AggregationLink(Direction.LEFT, 0, client))));
            return join(leaf.hash(), client, leaf.level() + 1);
        }
        int middle = (from + to) >>> 1;
        Node left = build(from, middle);
        Node right = build(middle, to);
        int level = Math.max(left.level(), right.level()) + 1;
        var fromLeft = new AggregationLink(Direction.LEFT, level - left.level() - 1, right.hash());
        var fromRight = new AggregationLink(Direction.RIGHT, level - right.level() - 1, left.hash());
        for (int i = from; i < to; i++) {
            paths.get(i).add(i < middle ? fromLeft : fromRight);
        }
        return join(left.hash(), right.hash(), level);
    }

    private static Node join(Imprint left, Sibling right, int level) {
        return new Node(ALGORITHM.hash(left.toBytes(), right.toBytes(), new byte[] {(byte) level}), level);
    }

    /** The second's leaf in the calendar. */
    Imprint root() {
        return root;
    }

    List<AggregationChain> chains(int leaf) {
        return List.of(
                AggregationChain.of(time, top.index(), leaves.get(leaf).hash(), ALGORITHM, paths.get(leaf)), top);
    }
}

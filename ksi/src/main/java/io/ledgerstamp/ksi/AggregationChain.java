package io.ledgerstamp.ksi;

import io.ledgerstamp.ksi.internal.Tlv;
import io.ledgerstamp.ksi.internal.TlvFields;
import io.ledgerstamp.ksi.internal.TlvWriter;
import java.util.ArrayList;
import java.util.List;

/** The path from one leaf to the root of one aggregator's tree. Times are Unix seconds. */
public final class AggregationChain extends Encoded {
    /** The highest level in any tree: a level is hashed as one byte. */
    public static final int MAX_LEVEL = 0xFF;

    static final int TAG = 0x0801;
    static final int AGGREGATION_TIME = 0x02;
    static final int INDEX = 0x03;
    static final int INPUT_HASH = 0x05;
    static final int ALGORITHM = 0x06;
    static final int MAX_SHAPE_LINKS = 63;

    private static final int INPUT_DATA = 0x04;
    private static final int LEFT = Direction.LEFT.tag();
    private static final int RIGHT = Direction.RIGHT.tag();

    private final long aggregationTime;
    private final List<Long> index;
    private final Imprint inputHash;
    private final HashAlgorithm algorithm;
    private final List<AggregationLink> links;

    /** A node of a tree: its hash, and its height above the documents. */
    public record Output(Imprint hash, int level) {}

    AggregationChain(Tlv element) {
        super(element.expect(TAG, "an aggregation chain").encoded());
        TlvFields fields = element.fields(
                "an aggregation chain", AGGREGATION_TIME, INDEX, INPUT_DATA, INPUT_HASH, ALGORITHM, LEFT, RIGHT);
        this.aggregationTime = fields.one(AGGREGATION_TIME).asLong();
        this.index = fields.atLeastOne(INDEX).stream().map(Tlv::asLong).toList();
        this.inputHash = fields.one(INPUT_HASH).asImprint();
        this.algorithm = fields.one(ALGORITHM).asAlgorithm();
        this.links = fields.atLeastOne(LEFT, RIGHT).stream()
                .map(AggregationLink::read)
                .toList();
        if (fields.all(INPUT_DATA).size() > 1) {
            throw element.malformed("is an aggregation chain with repeated input data");
        }
    }

    public static AggregationChain parse(byte[] encoded) {
        return new AggregationChain(Tlv.parse(encoded));
    }

    /**
     * Makes a chain.
     *
     * @param parentIndex the index of the chain above, or empty for the top one; this chain's shape is added to it
     * @param links from the leaf upwards
     */
    public static AggregationChain of(
            long aggregationTime,
            List<Long> parentIndex,
            Imprint inputHash,
            HashAlgorithm algorithm,
            List<AggregationLink> links) {
        TlvWriter fields = new TlvWriter().integer(AGGREGATION_TIME, aggregationTime);
        parentIndex.forEach(value -> fields.integer(INDEX, value));
        fields.integer(INDEX, shapeOf(links)).imprint(INPUT_HASH, inputHash).integer(ALGORITHM, algorithm.id());
        links.forEach(link -> fields.encoded(link.encode()));
        return parse(fields.wrap(TAG));
    }

    /** A chain of the caller's own tree. It gets its time and index when a {@link SignatureBuilder} appends it. */
    public static AggregationChain local(Imprint inputHash, HashAlgorithm algorithm, List<AggregationLink> links) {
        return of(0, List.of(), inputHash, algorithm, links);
    }

    public long aggregationTime() {
        return aggregationTime;
    }

    /** The shapes of the chains from the top one down to this one. */
    public List<Long> index() {
        return index;
    }

    public Imprint inputHash() {
        return inputHash;
    }

    public HashAlgorithm algorithm() {
        return algorithm;
    }

    /** The links, from the leaf upwards. There is at least one. */
    public List<AggregationLink> links() {
        return links;
    }

    /**
     * Computes the root that the chain leads to.
     *
     * @param startLevel the level of the input hash
     * @throws KsiFormatException if the chain climbs above level 255
     */
    public Output aggregate(int startLevel) {
        int level = requireLevel(startLevel);
        Imprint hash = inputHash;
        for (AggregationLink link : links) {
            level += link.levelCorrection() + 1;
            if (level > MAX_LEVEL) {
                throw new KsiFormatException("an aggregation chain climbs above level " + MAX_LEVEL);
            }
            hash = link.direction().join(algorithm, hash, link.sibling(), level);
        }
        return new Output(hash, level);
    }

    /** The directions as bits under a leading 1, the last link's first, with 1 for left. */
    static long shapeOf(List<AggregationLink> links) {
        if (links.size() > MAX_SHAPE_LINKS) {
            throw new IllegalArgumentException(
                    "a chain has at most " + MAX_SHAPE_LINKS + " links, got " + links.size());
        }
        long shape = 1;
        for (int i = links.size() - 1; i >= 0; i--) {
            shape = shape << 1 | (links.get(i).direction() == Direction.LEFT ? 1 : 0);
        }
        return shape;
    }

    static int requireLevel(int level) {
        if (level < 0 || level > MAX_LEVEL) {
            throw new IllegalArgumentException("a level is from 0 to " + MAX_LEVEL + ", got " + level);
        }
        return level;
    }

    /** The highest level that the input hash may have: the first link's correction. */
    int inputLevel() {
        return links.get(0).levelCorrection();
    }

    /** This chain with the first link's correction changed by the amount. Every other child keeps its bytes. */
    AggregationChain withInputLevelMovedBy(int amount) {
        if (amount == 0) {
            return this;
        }
        if (inputLevel() + amount > MAX_LEVEL) {
            throw new KsiFormatException("an aggregation chain climbs above level " + MAX_LEVEL);
        }
        AggregationLink first = links.get(0);
        byte[] moved = new AggregationLink(first.direction(), inputLevel() + amount, first.sibling()).encode();
        TlvWriter fields = new TlvWriter();
        boolean replaced = false;
        for (Tlv child : Tlv.parse(toBytes()).children()) {
            boolean isFirstLink = !replaced && (child.tag() == LEFT || child.tag() == RIGHT);
            fields.encoded(isFirstLink ? moved : child.encoded());
            replaced |= isFirstLink;
        }
        return parse(fields.wrap(TAG));
    }

    /** The identities in the links, the highest first. */
    List<Identity> identities() {
        List<Identity> identities = new ArrayList<>();
        for (AggregationLink link : links) {
            if (link.sibling() instanceof Identity identity) {
                identities.add(0, identity);
            }
        }
        return identities;
    }

    @Override
    public String toString() {
        return "AggregationChain[index=" + index + ", input=" + inputHash + ", links=" + links.size() + "]";
    }
}

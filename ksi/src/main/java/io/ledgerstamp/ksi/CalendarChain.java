package io.ledgerstamp.ksi;

import io.ledgerstamp.ksi.internal.Tlv;
import io.ledgerstamp.ksi.internal.TlvFields;
import io.ledgerstamp.ksi.internal.TlvWriter;
import java.util.List;

/** The path from one second's leaf to the calendar's root at that or a later second. Times are Unix seconds. */
public final class CalendarChain extends Encoded {
    static final int TAG = 0x0802;

    private static final int PUBLICATION_TIME = 0x01;
    private static final int AGGREGATION_TIME = 0x02;
    private static final int INPUT_HASH = 0x05;
    private static final int LEFT = Direction.LEFT.tag();
    private static final int RIGHT = Direction.RIGHT.tag();

    private final long publicationTime;
    private final long aggregationTime;
    private final Imprint inputHash;
    private final List<CalendarLink> links;

    CalendarChain(Tlv element) {
        super(element.expect(TAG, "a calendar chain").encoded());
        TlvFields fields =
                element.fields("a calendar chain", PUBLICATION_TIME, AGGREGATION_TIME, INPUT_HASH, LEFT, RIGHT);
        this.publicationTime = fields.one(PUBLICATION_TIME).asLong();
        this.aggregationTime = fields.optionalLong(AGGREGATION_TIME).orElse(publicationTime);
        this.inputHash = fields.one(INPUT_HASH).asImprint();
        this.links = fields.atLeastOne(LEFT, RIGHT).stream()
                .map(link -> new CalendarLink(Direction.ofTag(link.tag()), link.asImprint()))
                .toList();
    }

    public static CalendarChain parse(byte[] encoded) {
        return new CalendarChain(Tlv.parse(encoded));
    }

    /** Makes a chain from links that run from the leaf upwards. */
    public static CalendarChain of(
            long publicationTime, long aggregationTime, Imprint inputHash, List<CalendarLink> links) {
        TlvWriter fields = new TlvWriter()
                .integer(PUBLICATION_TIME, publicationTime)
                .integer(AGGREGATION_TIME, aggregationTime)
                .imprint(INPUT_HASH, inputHash);
        links.forEach(link -> fields.imprint(link.direction().tag(), link.sibling()));
        return parse(fields.wrap(TAG));
    }

    /** The second whose calendar root the chain leads to. */
    public long publicationTime() {
        return publicationTime;
    }

    /** The second whose leaf the chain claims to start from. */
    public long aggregationTime() {
        return aggregationTime;
    }

    public Imprint inputHash() {
        return inputHash;
    }

    public List<CalendarLink> links() {
        return links;
    }

    /** Computes the calendar's root. */
    public Imprint root() {
        Imprint hash = inputHash;
        for (CalendarLink link : links) {
            hash = link.join(hash);
        }
        return hash;
    }

    /** Whether the links' directions, in the calendar of the publication time, lead to the aggregation time's leaf. */
    public boolean shapeMatchesTimes() {
        long remaining = publicationTime;
        long time = 0;
        for (int i = links.size() - 1; i >= 0; i--) {
            if (remaining == 0) {
                return false;
            }
            long leftLeaves = Long.highestOneBit(remaining);
            if (links.get(i).direction() == Direction.LEFT) {
                remaining = leftLeaves - 1;
            } else {
                time += leftLeaves;
                remaining -= leftLeaves;
            }
        }
        return remaining == 0 && time == aggregationTime;
    }

    /** The siblings that cover the seconds before the leaf. They are the same in every chain from that leaf. */
    List<Imprint> past() {
        return links.stream()
                .filter(link -> link.direction() == Direction.RIGHT)
                .map(CalendarLink::sibling)
                .toList();
    }

    /** Whether some step is hashed with an algorithm that was deprecated at the publication time. */
    boolean restsOnDeprecatedAlgorithm() {
        return links.stream()
                .anyMatch(link -> link.direction() == Direction.LEFT
                        && link.sibling().algorithm().isDeprecatedAt(publicationTime));
    }

    @Override
    public String toString() {
        return "CalendarChain[from=" + Times.format(aggregationTime) + ", to=" + Times.format(publicationTime) + "]";
    }
}

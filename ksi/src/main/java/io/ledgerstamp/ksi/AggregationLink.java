package io.ledgerstamp.ksi;

import io.ledgerstamp.ksi.internal.Tlv;
import io.ledgerstamp.ksi.internal.TlvFields;
import io.ledgerstamp.ksi.internal.TlvWriter;
import java.util.List;

/**
 * One step of an aggregation chain.
 *
 * @param direction the side of the running hash
 * @param levelCorrection how many levels the step climbs beyond the usual one
 * @param sibling what stands on the other side
 */
public record AggregationLink(Direction direction, int levelCorrection, Sibling sibling) {
    static final int LEVEL_CORRECTION = 0x01;
    static final int SIBLING_HASH = 0x02;
    private static final int LEGACY_ID = 0x03;

    public AggregationLink {
        AggregationChain.requireLevel(levelCorrection);
    }

    static AggregationLink read(Tlv element) {
        TlvFields fields =
                element.fields("an aggregation link", LEVEL_CORRECTION, SIBLING_HASH, LEGACY_ID, Metadata.TAG);
        List<Tlv> siblings = fields.all(SIBLING_HASH, LEGACY_ID, Metadata.TAG);
        if (siblings.size() != 1) {
            throw element.malformed("is an aggregation link with " + siblings.size() + " siblings instead of one");
        }
        Tlv sibling = siblings.get(0);
        return new AggregationLink(
                Direction.ofTag(element.tag()),
                fields.optional(LEVEL_CORRECTION)
                        .map(correction -> correction.asInt(AggregationChain.MAX_LEVEL))
                        .orElse(0),
                switch (sibling.tag()) {
                    case SIBLING_HASH -> sibling.asImprint();
                    case LEGACY_ID -> new LegacyId(sibling);
                    default -> new Metadata(sibling);
                });
    }

    byte[] encode() {
        TlvWriter fields = new TlvWriter();
        if (levelCorrection > 0) {
            fields.integer(LEVEL_CORRECTION, levelCorrection);
        }
        return fields.bytes(siblingTag(), sibling.toBytes()).wrap(direction.tag());
    }

    private int siblingTag() {
        if (sibling instanceof Imprint) {
            return SIBLING_HASH;
        }
        return sibling instanceof LegacyId ? LEGACY_ID : Metadata.TAG;
    }
}

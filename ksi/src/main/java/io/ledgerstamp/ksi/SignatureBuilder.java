package io.ledgerstamp.ksi;

import io.ledgerstamp.ksi.internal.Tlv;
import io.ledgerstamp.ksi.internal.TlvWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Assembles a signature from its parts, and verifies it internally before handing it out. Not thread-safe. Setting a
 * part twice throws {@link IllegalStateException}; parts that do not fit together throw {@link KsiException}.
 */
public final class SignatureBuilder {
    private final List<AggregationChain> chains = new ArrayList<>();
    private final List<byte[]> forwarded = new ArrayList<>();
    private @Nullable CalendarChain calendarChain;
    private @Nullable CalendarAuthRecord authRecord;
    private @Nullable PublicationRecord publicationRecord;
    private @Nullable Rfc3161Record rfc3161Record;
    private int startLevel;

    private SignatureBuilder() {}

    public static SignatureBuilder empty() {
        return new SignatureBuilder();
    }

    /** Starts with the parts of a signature. */
    public static SignatureBuilder from(KsiSignature signature) {
        SignatureBuilder builder = new SignatureBuilder();
        builder.chains.addAll(signature.aggregationChains());
        builder.calendarChain = signature.calendarChain().orElse(null);
        builder.authRecord = signature.calendarAuthRecord().orElse(null);
        builder.publicationRecord = signature.publicationRecord().orElse(null);
        builder.rfc3161Record = signature.rfc3161Record().orElse(null);
        for (Tlv child : Tlv.parse(signature.toBytes()).children()) {
            boolean known = child.tag() >= AggregationChain.TAG && child.tag() <= Rfc3161Record.TAG;
            if (!known && (child.flags() & Tlv.FORWARD) != 0) {
                builder.forwarded.add(child.encoded());
            }
        }
        return builder;
    }

    /**
     * Starts with the parts in an aggregator's answer.
     *
     * @param payload the encoded response payload (element 02) of a PDU whose MAC and status were checked
     * @param requestLevel the level that was asked for, which the aggregator counts but does not write down
     */
    public static SignatureBuilder fromAggregationResponse(byte[] payload, int requestLevel) {
        AggregationChain.requireLevel(requestLevel);
        TlvWriter parts = new TlvWriter();
        for (Tlv child : Tlv.parse(payload).children()) {
            if (child.tag() >>> 8 == KsiSignature.TAG >>> 8) {
                parts.encoded(child.encoded());
            }
        }
        SignatureBuilder builder = from(KsiSignature.parseUnverified(parts.wrap(KsiSignature.TAG)));
        builder.chains.set(0, builder.chains.get(0).withInputLevelMovedBy(requestLevel));
        return builder;
    }

    /** Adds a chain as it is, with its own time and index. The order of adding does not matter. */
    public SignatureBuilder addAggregationChain(AggregationChain chain) {
        chains.add(chain);
        return this;
    }

    /** Sets the level of the input hash of the chains that are appended from now on. It is 0 at first. */
    public SignatureBuilder startLevel(int level) {
        startLevel = AggregationChain.requireLevel(level);
        return this;
    }

    /**
     * Puts a local chain below the lowest one, whose input must be its output, signed at its level or higher. The
     * chain takes the signature's time and its place in the index.
     */
    public SignatureBuilder appendAggregationChain(AggregationChain local) {
        List<AggregationChain> extended = chainsWith(local);
        chains.clear();
        chains.addAll(extended);
        return this;
    }

    public SignatureBuilder calendarChain(CalendarChain chain) {
        calendarChain = once(calendarChain, chain, "calendar chain");
        return this;
    }

    /**
     * Replaces the calendar chain with another from the same leaf, as extending does, and drops the authentication or
     * publication record, which belonged to the old root.
     */
    public SignatureBuilder applyCalendarChain(CalendarChain chain) {
        if (calendarChain != null
                && !(calendarChain.aggregationTime() == chain.aggregationTime()
                        && calendarChain.inputHash().equals(chain.inputHash())
                        && calendarChain.past().equals(chain.past()))) {
            throw new KsiException("the new calendar chain does not continue the signature's own:"
                    + " it is from another second or another calendar");
        }
        calendarChain = chain;
        authRecord = null;
        publicationRecord = null;
        return this;
    }

    public SignatureBuilder calendarAuthRecord(CalendarAuthRecord record) {
        authRecord = once(authRecord, record, "calendar authentication record");
        return this;
    }

    public SignatureBuilder publicationRecord(PublicationRecord record) {
        publicationRecord = once(publicationRecord, record, "publication record");
        return this;
    }

    public SignatureBuilder rfc3161Record(Rfc3161Record record) {
        rfc3161Record = once(rfc3161Record, record, "RFC 3161 record");
        return this;
    }

    /** Gives the signature, or throws {@link VerificationException}. The builder stays usable. */
    public KsiSignature build() {
        return build(0);
    }

    /** Like {@link #build()}, and also verifies that the signature allows its input hash to have this level. */
    public KsiSignature build(int inputLevel) {
        return verified(chains, inputLevel);
    }

    /** Gives the signature with the chain appended, and leaves the builder as it is, ready for the next leaf. */
    public KsiSignature buildWith(AggregationChain local) {
        return verified(chainsWith(local), startLevel);
    }

    SignatureBuilder replacePublicationRecord(PublicationRecord record) {
        authRecord = null;
        publicationRecord = record;
        return this;
    }

    /** What follows the local chain in the signature of every leaf of a tree with this root. */
    byte[] sharedTail(AggregationChain.Output root) {
        return encode(chainsAbove(root)).toBytes();
    }

    private List<AggregationChain> chainsWith(AggregationChain local) {
        List<AggregationChain> all = chainsAbove(local.aggregate(startLevel));
        AggregationChain above = all.get(0);
        AggregationChain placed = AggregationChain.of(
                above.aggregationTime(), above.index(), local.inputHash(), local.algorithm(), local.links());
        all.add(0, placed.withInputLevelMovedBy(startLevel));
        return all;
    }

    /** The chains as they stand above a local tree, which now climbs the levels that the first link stood in for. */
    private List<AggregationChain> chainsAbove(AggregationChain.Output root) {
        if (chains.isEmpty()) {
            throw new IllegalStateException("there is no aggregation chain to append to");
        }
        if (rfc3161Record != null) {
            throw new KsiException("nothing can be appended below an RFC 3161 record");
        }
        List<AggregationChain> all = new ArrayList<>(KsiSignature.lowestFirst(chains));
        AggregationChain lowest = all.get(0);
        if (!lowest.inputHash().equals(root.hash())) {
            throw new KsiException("the signature is for " + lowest.inputHash() + ", not for the root " + root.hash());
        }
        if (lowest.inputLevel() < root.level()) {
            throw new KsiException(
                    "the signature allows level " + lowest.inputLevel() + ", but the root is at level " + root.level());
        }
        all.set(0, lowest.withInputLevelMovedBy(-root.level()));
        return all;
    }

    private KsiSignature verified(List<AggregationChain> aggregationChains, int inputLevel) {
        if (aggregationChains.isEmpty()) {
            throw new IllegalStateException("a signature needs an aggregation chain");
        }
        return KsiSignature.parse(
                encode(aggregationChains).wrap(KsiSignature.TAG),
                Policy.INTERNAL,
                VerificationContext.empty().withLevel(inputLevel));
    }

    private TlvWriter encode(List<AggregationChain> aggregationChains) {
        TlvWriter parts = new TlvWriter();
        KsiSignature.lowestFirst(aggregationChains).forEach(chain -> parts.encoded(chain.toBytes()));
        writeIfSet(parts, calendarChain);
        writeIfSet(parts, publicationRecord);
        writeIfSet(parts, authRecord);
        writeIfSet(parts, rfc3161Record);
        forwarded.forEach(parts::encoded);
        return parts;
    }

    private static void writeIfSet(TlvWriter parts, @Nullable Encoded part) {
        if (part != null) {
            parts.encoded(part.toBytes());
        }
    }

    private static <T> T once(@Nullable T present, T value, String name) {
        if (present != null) {
            throw new IllegalStateException("the " + name + " is already set");
        }
        return value;
    }
}

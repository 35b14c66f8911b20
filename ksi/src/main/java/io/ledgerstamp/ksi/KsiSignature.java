package io.ledgerstamp.ksi;

import io.ledgerstamp.ksi.internal.Tlv;
import io.ledgerstamp.ksi.internal.TlvFields;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;

/**
 * A KSI signature: the hash chains that lead from a document's hash to a root of the calendar. Immutable.
 * {@link #toBytes} gives the content of a {@code .ksig} file, exactly as it was read.
 */
public final class KsiSignature extends Encoded {
    /** No signature is longer than this, so a larger file can be refused unread. */
    public static final int MAX_LENGTH = Tlv.MAX_ENCODED_LENGTH;

    static final int TAG = 0x0800;

    /** Reserved by the format. No policy uses it, so it is carried along unread. */
    private static final int AGGREGATION_AUTH_RECORD = 0x0804;

    private final List<AggregationChain> aggregationChains;
    private final Optional<CalendarChain> calendarChain;
    private final Optional<PublicationRecord> publicationRecord;
    private final Optional<CalendarAuthRecord> calendarAuthRecord;
    private final Optional<Rfc3161Record> rfc3161Record;

    private KsiSignature(byte[] encoded) {
        super(encoded);
        if (encoded.length < 2 || ((encoded[0] & 0x9F) << 8 | (encoded[1] & 0xFF)) != (0x8000 | TAG)) {
            throw new KsiFormatException("not a KSI signature, which starts with the bytes 88 00");
        }
        Tlv element = Tlv.parse(encoded);
        TlvFields fields = element.fields(
                "a signature",
                AggregationChain.TAG,
                CalendarChain.TAG,
                PublicationRecord.TAG,
                AGGREGATION_AUTH_RECORD,
                CalendarAuthRecord.TAG,
                Rfc3161Record.TAG);
        this.aggregationChains = lowestFirst(fields.atLeastOne(AggregationChain.TAG).stream()
                .map(AggregationChain::new)
                .toList());
        this.calendarChain = fields.optional(CalendarChain.TAG).map(CalendarChain::new);
        this.publicationRecord = fields.optional(PublicationRecord.TAG).map(PublicationRecord::new);
        this.calendarAuthRecord = fields.optional(CalendarAuthRecord.TAG).map(CalendarAuthRecord::new);
        this.rfc3161Record = fields.optional(Rfc3161Record.TAG).map(Rfc3161Record::new);

        if (publicationRecord.isPresent() && calendarAuthRecord.isPresent()) {
            throw element.malformed("has both a publication record and a calendar authentication record");
        }
        if (calendarChain.isEmpty() && (publicationRecord.isPresent() || calendarAuthRecord.isPresent())) {
            throw element.malformed("has a publication or authentication record, but no calendar chain");
        }
        int height = aggregationChains.stream()
                .flatMap(chain -> chain.links().stream())
                .mapToInt(link -> link.levelCorrection() + 1)
                .sum();
        if (height > AggregationChain.MAX_LEVEL) {
            throw element.malformed("climbs to level " + height + ", and 255 is the highest");
        }
    }

    /**
     * Reads a signature and checks that it is consistent in itself. That alone does not make it trustworthy: see
     * {@link #verify}.
     *
     * @throws KsiFormatException if the bytes are not a signature
     * @throws VerificationException if it is inconsistent
     */
    public static KsiSignature parse(byte[] encoded) {
        return parse(encoded, Policy.INTERNAL, VerificationContext.empty());
    }

    /** Reads a signature, and throws {@link VerificationException} unless it is OK under the policy. */
    public static KsiSignature parse(byte[] encoded, Policy policy, VerificationContext context) {
        KsiSignature signature = parseUnverified(encoded);
        signature.verify(policy, context).requireOk();
        return signature;
    }

    /** Reads the structure only, for a caller that goes on to {@link #verify} it. */
    public static KsiSignature parseUnverified(byte[] encoded) {
        return new KsiSignature(encoded.clone());
    }

    static List<AggregationChain> lowestFirst(List<AggregationChain> chains) {
        return chains.stream()
                .sorted(Comparator.comparingInt(chain -> -chain.index().size()))
                .toList();
    }

    /** The hash that is signed. */
    public Imprint documentHash() {
        return rfc3161Record.map(Rfc3161Record::inputHash).orElse(lowestChain().inputHash());
    }

    /** The second in which the hash was signed. */
    public Instant signingTime() {
        return Times.toInstant(aggregationTime());
    }

    /** The signing time in Unix seconds. */
    public long aggregationTime() {
        return lowestChain().aggregationTime();
    }

    /** The clients through which the request passed, from the highest aggregator's down to the signer. */
    public List<Identity> identities() {
        List<Identity> identities = new ArrayList<>();
        aggregationChains.forEach(chain -> identities.addAll(0, chain.identities()));
        return List.copyOf(identities);
    }

    /** The aggregation chains, from the document's upwards. There is at least one. */
    public List<AggregationChain> aggregationChains() {
        return aggregationChains;
    }

    public Optional<CalendarChain> calendarChain() {
        return calendarChain;
    }

    /** Present once the signature is extended to a publication. */
    public Optional<PublicationRecord> publicationRecord() {
        return publicationRecord;
    }

    /** Present in a fresh signature. */
    public Optional<CalendarAuthRecord> calendarAuthRecord() {
        return calendarAuthRecord;
    }

    public Optional<Rfc3161Record> rfc3161Record() {
        return rfc3161Record;
    }

    /**
     * Verifies the signature. It waits for the network only if the policy needs the context's extender, or a
     * publications file that its source has to fetch.
     */
    public VerificationResult verify(Policy policy, VerificationContext context) {
        return Verification.run(this, policy, context);
    }

    /** This signature with the record in place of its publication or authentication record. It must fit the chain. */
    public KsiSignature withPublicationRecord(PublicationRecord publication) {
        return SignatureBuilder.from(this).replacePublicationRecord(publication).build();
    }

    /** Extends to a publication, such as {@link PublicationsFile#firstPublicationFrom}'s. Does not block. */
    public CompletableFuture<KsiSignature> extendTo(PublicationRecord publication, Extender extender) {
        return withChainTo(OptionalLong.of(publication.publishedData().time()), extender)
                .thenApply(builder -> builder.publicationRecord(publication).build());
    }

    /** Extends to the calendar's root at a time. The result has no publication or authentication record. */
    public CompletableFuture<KsiSignature> extendTo(Instant time, Extender extender) {
        return withChainTo(OptionalLong.of(Math.max(0, time.getEpochSecond())), extender)
                .thenApply(SignatureBuilder::build);
    }

    /** Extends to the newest root of the calendar. The result has no publication or authentication record. */
    public CompletableFuture<KsiSignature> extendToHead(Extender extender) {
        return withChainTo(OptionalLong.empty(), extender).thenApply(SignatureBuilder::build);
    }

    private CompletableFuture<SignatureBuilder> withChainTo(OptionalLong time, Extender extender) {
        if (time.isPresent() && Times.isAfter(aggregationTime(), time.getAsLong())) {
            return CompletableFuture.failedFuture(new KsiException("a signature of " + Times.format(aggregationTime())
                    + " cannot be extended back to " + Times.format(time.getAsLong())));
        }
        return extender.calendarChain(aggregationTime(), time).thenApply(chain -> {
            if (time.isPresent() && chain.publicationTime() != time.getAsLong()) {
                throw new KsiException("the extender answered with a chain to " + Times.format(chain.publicationTime())
                        + " instead of " + Times.format(time.getAsLong()));
            }
            return SignatureBuilder.from(this).applyCalendarChain(chain);
        });
    }

    AggregationChain lowestChain() {
        return aggregationChains.get(0);
    }

    @Override
    public String toString() {
        return "KsiSignature[" + documentHash() + " at " + Times.format(aggregationTime()) + "]";
    }
}

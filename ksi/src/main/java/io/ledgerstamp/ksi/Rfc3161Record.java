package io.ledgerstamp.ksi;

import io.ledgerstamp.ksi.internal.Tlv;
import io.ledgerstamp.ksi.internal.TlvFields;
import io.ledgerstamp.ksi.internal.TlvWriter;
import java.util.List;

/** What remains of a legacy RFC 3161 time stamp: two more hash steps between the document and the lowest chain. */
public final class Rfc3161Record extends Encoded {
    static final int TAG = 0x0806;

    private static final int AGGREGATION_TIME = 0x02;
    private static final int INDEX = 0x03;
    private static final int INPUT_HASH = 0x05;
    private static final int TST_INFO = 0x10;
    private static final int SIGNED_ATTRIBUTES = 0x13;

    private final long aggregationTime;
    private final List<Long> index;
    private final Imprint inputHash;
    private final Wrapping tstInfo;
    private final Wrapping signedAttributes;

    /** The DER bytes around a digest, and the algorithm that hashes the whole. Its three tags follow one another. */
    public record Wrapping(byte[] prefix, byte[] suffix, HashAlgorithm algorithm) {
        private static Wrapping read(TlvFields fields, int firstTag) {
            return new Wrapping(
                    fields.one(firstTag).value(),
                    fields.one(firstTag + 1).value(),
                    fields.one(firstTag + 2).asAlgorithm());
        }

        private void write(TlvWriter fields, int firstTag) {
            fields.bytes(firstTag, prefix).bytes(firstTag + 1, suffix).integer(firstTag + 2, algorithm.id());
        }

        private Imprint around(Imprint inner) {
            return algorithm.hash(prefix, inner.digest(), suffix);
        }
    }

    Rfc3161Record(Tlv element) {
        super(element.expect(TAG, "an RFC 3161 record").encoded());
        TlvFields fields = element.fields(
                "an RFC 3161 record",
                AGGREGATION_TIME,
                INDEX,
                INPUT_HASH,
                TST_INFO,
                TST_INFO + 1,
                TST_INFO + 2,
                SIGNED_ATTRIBUTES,
                SIGNED_ATTRIBUTES + 1,
                SIGNED_ATTRIBUTES + 2);
        this.aggregationTime = fields.one(AGGREGATION_TIME).asLong();
        this.index = fields.atLeastOne(INDEX).stream().map(Tlv::asLong).toList();
        this.inputHash = fields.one(INPUT_HASH).asImprint();
        this.tstInfo = Wrapping.read(fields, TST_INFO);
        this.signedAttributes = Wrapping.read(fields, SIGNED_ATTRIBUTES);
    }

    public static Rfc3161Record parse(byte[] encoded) {
        return new Rfc3161Record(Tlv.parse(encoded));
    }

    /** Makes a record. Its time and index are those of the lowest aggregation chain. */
    public static Rfc3161Record of(
            long aggregationTime, List<Long> index, Imprint inputHash, Wrapping tstInfo, Wrapping signedAttributes) {
        TlvWriter fields = new TlvWriter().integer(AGGREGATION_TIME, aggregationTime);
        index.forEach(value -> fields.integer(INDEX, value));
        fields.imprint(INPUT_HASH, inputHash);
        tstInfo.write(fields, TST_INFO);
        signedAttributes.write(fields, SIGNED_ATTRIBUTES);
        return parse(fields.wrap(TAG));
    }

    public long aggregationTime() {
        return aggregationTime;
    }

    public List<Long> index() {
        return index;
    }

    /** The document's hash. */
    public Imprint inputHash() {
        return inputHash;
    }

    /** Computes what the lowest aggregation chain must have as its input, given that input's algorithm. */
    Imprint outputHash(HashAlgorithm algorithm) {
        return algorithm.hash(signedAttributes.around(tstInfo.around(inputHash)).toBytes());
    }

    List<HashAlgorithm> innerAlgorithms() {
        return List.of(tstInfo.algorithm(), signedAttributes.algorithm());
    }
}

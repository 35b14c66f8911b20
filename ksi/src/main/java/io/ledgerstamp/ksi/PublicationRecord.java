package io.ledgerstamp.ksi;

import io.ledgerstamp.ksi.internal.Tlv;
import io.ledgerstamp.ksi.internal.TlvFields;
import io.ledgerstamp.ksi.internal.TlvWriter;
import java.util.List;

/** A published calendar root, and where to find it in print. {@link #toBytes} gives the form in a signature. */
public final class PublicationRecord extends Encoded {
    static final int TAG = 0x0803;
    static final int TAG_IN_FILE = 0x0703;

    private static final int REFERENCE = 0x09;
    private static final int REPOSITORY_URI = 0x0A;

    private final PublishedData publishedData;
    private final List<String> references;
    private final List<String> repositoryUris;

    PublicationRecord(Tlv element) {
        super((element.tag() == TAG_IN_FILE ? element.withTag(TAG) : element.expect(TAG, "a publication record"))
                .encoded());
        TlvFields fields = element.fields("a publication record", PublishedData.TAG, REFERENCE, REPOSITORY_URI);
        this.publishedData = PublishedData.read(fields.one(PublishedData.TAG));
        this.references = fields.all(REFERENCE).stream().map(Tlv::asString).toList();
        this.repositoryUris =
                fields.all(REPOSITORY_URI).stream().map(Tlv::asString).toList();
    }

    /** Reads the record of a signature or of a publications file. */
    public static PublicationRecord parse(byte[] encoded) {
        return new PublicationRecord(Tlv.parse(encoded));
    }

    public static PublicationRecord of(PublishedData publishedData) {
        return of(publishedData, List.of(), List.of());
    }

    public static PublicationRecord of(
            PublishedData publishedData, List<String> references, List<String> repositoryUris) {
        TlvWriter fields = new TlvWriter().composite(PublishedData.TAG, publishedData.fields());
        references.forEach(reference -> fields.string(REFERENCE, reference));
        repositoryUris.forEach(uri -> fields.string(REPOSITORY_URI, uri));
        return parse(fields.wrap(TAG));
    }

    public PublishedData publishedData() {
        return publishedData;
    }

    /** Where the publication was printed. In a signature this text is not covered by any hash. */
    public List<String> references() {
        return references;
    }

    public List<String> repositoryUris() {
        return repositoryUris;
    }

    @Override
    public String toString() {
        return "PublicationRecord[" + Times.format(publishedData.time()) + "]";
    }
}

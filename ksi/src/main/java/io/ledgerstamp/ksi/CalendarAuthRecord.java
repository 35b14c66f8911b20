package io.ledgerstamp.ksi;

import io.ledgerstamp.ksi.internal.Tlv;
import io.ledgerstamp.ksi.internal.TlvFields;
import io.ledgerstamp.ksi.internal.TlvWriter;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.security.Signature;
import java.util.Optional;

/** A calendar root under a PKI signature, which vouches for a KSI signature until a publication covers it. */
public final class CalendarAuthRecord extends Encoded {
    /** The signature type of Guardtime's records: RSA PKCS #1 v1.5 with SHA-256. */
    public static final String SHA256_WITH_RSA = "1.2.840.113549.1.1.11";

    static final int TAG = 0x0805;

    private static final int SIGNATURE_DATA = 0x0B;
    private static final int SIGNATURE_TYPE = 0x01;
    private static final int SIGNATURE_VALUE = 0x02;
    private static final int CERTIFICATE_ID = 0x03;
    private static final int CERTIFICATE_URI = 0x04;

    private final PublishedData publishedData;
    private final byte[] signedBytes;
    private final String signatureType;
    private final byte[] signatureValue;
    private final byte[] certificateId;
    private final Optional<String> certificateUri;

    CalendarAuthRecord(Tlv element) {
        super(element.expect(TAG, "a calendar authentication record").encoded());
        TlvFields fields = element.fields("a calendar authentication record", PublishedData.TAG, SIGNATURE_DATA);
        Tlv published = fields.one(PublishedData.TAG);
        this.publishedData = PublishedData.read(published);
        this.signedBytes = published.encoded();
        TlvFields signature = fields.one(SIGNATURE_DATA)
                .fields("signature data", SIGNATURE_TYPE, SIGNATURE_VALUE, CERTIFICATE_ID, CERTIFICATE_URI);
        this.signatureType = signature.one(SIGNATURE_TYPE).asString();
        this.signatureValue = signature.one(SIGNATURE_VALUE).value();
        this.certificateId = signature.one(CERTIFICATE_ID).value();
        this.certificateUri = signature.optional(CERTIFICATE_URI).map(Tlv::asString);
    }

    public static CalendarAuthRecord parse(byte[] encoded) {
        return new CalendarAuthRecord(Tlv.parse(encoded));
    }

    /**
     * Makes a record.
     *
     * @param signatureType a dotted OID, such as {@link #SHA256_WITH_RSA}
     * @param signatureValue the signature over {@link PublishedData#toBytes}
     * @param certificateId the id of the key's certificate in the publications file
     */
    public static CalendarAuthRecord of(
            PublishedData publishedData, String signatureType, byte[] signatureValue, byte[] certificateId) {
        TlvWriter signature = new TlvWriter()
                .string(SIGNATURE_TYPE, signatureType)
                .bytes(SIGNATURE_VALUE, signatureValue)
                .bytes(CERTIFICATE_ID, certificateId);
        return parse(new TlvWriter()
                .encoded(publishedData.toBytes())
                .composite(SIGNATURE_DATA, signature)
                .wrap(TAG));
    }

    public PublishedData publishedData() {
        return publishedData;
    }

    public String signatureType() {
        return signatureType;
    }

    public byte[] signatureValue() {
        return signatureValue.clone();
    }

    public byte[] certificateId() {
        return certificateId.clone();
    }

    public Optional<String> certificateUri() {
        return certificateUri;
    }

    /** Whether the key made this record's signature. An unusable signature type counts as a bad signature. */
    boolean isSignedBy(PublicKey key) {
        // The JDK would also take a name such as NONEwithRSA here, which is not the signer's to choose.
        if (!signatureType.matches("[0-9.]{3,64}")) {
            return false;
        }
        try {
            Signature verifier = Signature.getInstance(signatureType);
            verifier.initVerify(key);
            verifier.update(signedBytes);
            return verifier.verify(signatureValue);
        } catch (GeneralSecurityException e) {
            return false;
        }
    }

    @Override
    public String toString() {
        return "CalendarAuthRecord[" + Times.format(publishedData.time()) + "]";
    }
}

package io.ledgerstamp.ksi;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.ledgerstamp.ksi.internal.Tlv;
import io.ledgerstamp.ksi.internal.TlvFields;
import java.io.ByteArrayInputStream;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The KSI service's signed list of publications and calendar certificates. Immutable. There is no way to hold one
 * whose signature was not checked.
 */
public final class PublicationsFile extends Encoded {
    /** The largest file that is read. */
    public static final int MAX_LENGTH = 16 << 20;

    private static final byte[] MAGIC = "KSIPUBLF".getBytes(US_ASCII);
    private static final int HEADER = 0x0701;
    private static final int CERTIFICATE = 0x0702;
    private static final int SIGNATURE = 0x0704;
    private static final int HEADER_VERSION = 0x01;
    private static final int HEADER_CREATION_TIME = 0x02;
    private static final int HEADER_REPOSITORY_URI = 0x03;
    private static final int CERTIFICATE_ID = 0x01;
    private static final int CERTIFICATE_DER = 0x02;

    private final Instant creationTime;
    private final Optional<String> repositoryUri;
    private final Map<String, X509Certificate> certificatesById = new HashMap<>();
    private final NavigableMap<Long, PublicationRecord> publications = new TreeMap<>(Long::compareUnsigned);
    private final X509Certificate signer;

    private PublicationsFile(byte[] bytes, PublicationsTrust trust) {
        super(bytes);
        List<Tlv> elements = elementsInOrder(bytes);
        TlvFields header = elements.get(0)
                .fields("a publications header", HEADER_VERSION, HEADER_CREATION_TIME, HEADER_REPOSITORY_URI);
        header.one(HEADER_VERSION).asLong();
        this.creationTime = Times.toInstant(header.one(HEADER_CREATION_TIME).asLong());
        this.repositoryUri = header.optional(HEADER_REPOSITORY_URI).map(Tlv::asString);

        Map<String, Tlv> encodedCertificates = new HashMap<>();
        for (Tlv element : elements.subList(1, elements.size() - 1)) {
            if (element.tag() == CERTIFICATE) {
                TlvFields fields = element.fields("a certificate record", CERTIFICATE_ID, CERTIFICATE_DER);
                encodedCertificates.putIfAbsent(key(fields.one(CERTIFICATE_ID).value()), fields.one(CERTIFICATE_DER));
            } else {
                PublicationRecord record = new PublicationRecord(element);
                publications.putIfAbsent(record.publishedData().time(), record);
            }
        }

        Tlv signature = elements.get(elements.size() - 1);
        this.signer = trust.signerOf(Arrays.copyOf(bytes, signature.offset()), signature.value());
        // Only now, so that the X.509 parser sees nothing but what the publisher signed.
        encodedCertificates.forEach((id, der) -> certificatesById.put(id, certificate(der)));
    }

    /**
     * Reads a file and checks its CMS signature, its signer's certificate path and its signer's subject.
     *
     * @throws KsiFormatException if the bytes are not a publications file
     * @throws UntrustedPublicationsException if any of the checks fails
     */
    public static PublicationsFile parse(byte[] bytes, PublicationsTrust trust) {
        if (bytes.length > MAX_LENGTH) {
            throw new KsiFormatException("a publications file has at most " + (MAX_LENGTH >> 20) + " MiB");
        }
        return new PublicationsFile(bytes.clone(), trust);
    }

    /** The header, the certificates, the publications and the signature: the order of their tags. */
    private static List<Tlv> elementsInOrder(byte[] bytes) {
        if (!Arrays.equals(Arrays.copyOf(bytes, MAGIC.length), MAGIC)) {
            throw new KsiFormatException("not a publications file, which starts with KSIPUBLF");
        }
        List<Tlv> elements = new ArrayList<>();
        int last = 0;
        int position = MAGIC.length;
        while (position < bytes.length) {
            Tlv element = Tlv.parseAt(bytes, position);
            position = element.endOffset();
            int tag = element.tag();
            if (last == SIGNATURE) {
                throw element.malformed("follows the signature of the publications file");
            }
            if (tag >= HEADER && tag <= SIGNATURE) {
                if (tag < last || (tag == HEADER) != (last == 0)) {
                    throw element.malformed("is out of order in the publications file");
                }
                elements.add(element);
                last = tag;
            } else if (element.isCritical()) {
                throw element.malformed("is critical, and unknown in a publications file");
            }
        }
        if (last != SIGNATURE) {
            throw new KsiFormatException("the publications file ends without a signature");
        }
        return elements;
    }

    private static X509Certificate certificate(Tlv der) {
        try {
            return (X509Certificate)
                    CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(der.value()));
        } catch (CertificateException e) {
            throw der.malformed("is not an X.509 certificate: " + e.getMessage());
        }
    }

    private static String key(byte[] certificateId) {
        return HexFormat.of().formatHex(certificateId);
    }

    public Instant creationTime() {
        return creationTime;
    }

    public Optional<String> repositoryUri() {
        return repositoryUri;
    }

    /** The certificate of the publisher who signed the file. */
    public X509Certificate signer() {
        return signer;
    }

    /** The calendar certificate that a {@link CalendarAuthRecord} names. */
    public Optional<X509Certificate> certificate(byte[] id) {
        return Optional.ofNullable(certificatesById.get(key(id)));
    }

    /** All publications, the oldest first. */
    public List<PublicationRecord> publications() {
        return List.copyOf(publications.values());
    }

    /** The publication of exactly this Unix second. */
    public Optional<PublicationRecord> publicationAt(long time) {
        return Optional.ofNullable(publications.get(time));
    }

    /** The earliest publication at or after this Unix second: the one to extend a signature of that second to. */
    public Optional<PublicationRecord> firstPublicationFrom(long time) {
        return Optional.ofNullable(publications.ceilingEntry(time)).map(Map.Entry::getValue);
    }

    @Override
    public String toString() {
        return "PublicationsFile[created=" + creationTime + ", publications=" + publications.size() + "]";
    }
}

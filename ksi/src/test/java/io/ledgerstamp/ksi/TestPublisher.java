package io.ledgerstamp.ksi;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.ledgerstamp.ksi.internal.Tlv;
import io.ledgerstamp.ksi.internal.TlvWriter;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.cms.CMSException;
import org.bouncycastle.cms.CMSProcessableByteArray;
import org.bouncycastle.cms.CMSSignedDataGenerator;
import org.bouncycastle.cms.jcajce.JcaSimpleSignerInfoGeneratorBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** A key with its certificate, which signs calendar roots and publications files. */
record TestPublisher(KeyPair keys, X509Certificate certificate) {
    static final Instant VALID_FROM = Instant.parse("2020-01-01T00:00:00Z");
    static final Instant VALID_TO = Instant.parse("2120-01-01T00:00:00Z");
    static final String EMAIL = "publications@example.test";

    private static final String ALGORITHM = "SHA256withRSA";
    private static final byte[] CERTIFICATE_ID = {1, 2, 3, 4};

    static final TestPublisher AUTHORITY = create("CN=Authority", null);
    static final TestPublisher PUBLISHER = create("CN=Publisher,E=" + EMAIL, AUTHORITY);

    /** A certificate from the issuer, or a self-signed one if that is null. */
    static TestPublisher create(String subject, TestPublisher issuer) {
        try {
            // The shortest key that PKIX takes, because making keys is most of these tests' time.
            KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
            generator.initialize(1024);
            KeyPair keys = generator.generateKeyPair();
            X500Name name = new X500Name(subject);
            var builder = new JcaX509v3CertificateBuilder(
                    issuer == null ? name : new JcaX509CertificateHolder(issuer.certificate).getSubject(),
                    BigInteger.ONE,
                    Date.from(VALID_FROM),
                    Date.from(VALID_TO),
                    name,
                    keys.getPublic());
            builder.addExtension(Extension.basicConstraints, true, new BasicConstraints(issuer == null));
            var signer =
                    new JcaContentSignerBuilder(ALGORITHM).build((issuer == null ? keys : issuer.keys).getPrivate());
            return new TestPublisher(keys, new JcaX509CertificateConverter().getCertificate(builder.build(signer)));
        } catch (GeneralSecurityException | IOException | OperatorCreationException e) {
            throw new IllegalStateException(e);
        }
    }

    PublicationsTrust pinned() {
        return PublicationsTrust.of(List.of(certificate), List.of());
    }

    CalendarAuthRecord sign(PublishedData root) {
        try {
            Signature signer = Signature.getInstance(ALGORITHM);
            signer.initSign(keys.getPrivate());
            signer.update(root.toBytes());
            return CalendarAuthRecord.of(root, CalendarAuthRecord.SHA256_WITH_RSA, signer.sign(), CERTIFICATE_ID);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    byte[] file(long creationTime, PublicationRecord... publications) {
        try {
            TlvWriter file = new TlvWriter()
                    .encoded("KSIPUBLF".getBytes(US_ASCII))
                    .composite(0x0701, new TlvWriter().integer(0x01, 1).integer(0x02, creationTime))
                    .composite(
                            0x0702, new TlvWriter().bytes(0x01, CERTIFICATE_ID).bytes(0x02, certificate.getEncoded()));
            for (PublicationRecord publication : publications) {
                file.encoded(Tlv.parse(publication.toBytes()).withTag(0x0703).encoded());
            }
            CMSSignedDataGenerator cms = new CMSSignedDataGenerator();
            cms.addSignerInfoGenerator(
                    new JcaSimpleSignerInfoGeneratorBuilder().build(ALGORITHM, keys.getPrivate(), certificate));
            cms.addCertificate(new JcaX509CertificateHolder(certificate));
            byte[] signature =
                    cms.generate(new CMSProcessableByteArray(file.toBytes())).getEncoded("DER");
            return file.bytes(0x0704, signature).toBytes();
        } catch (GeneralSecurityException | IOException | OperatorCreationException | CMSException e) {
            throw new IllegalStateException(e);
        }
    }
}

package io.ledgerstamp.ksi;

import java.security.cert.X509Certificate;
import java.util.Arrays;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1String;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.style.BCStyle;

/**
 * An attribute that the subject of a certificate must have.
 *
 * @param oid the attribute's dotted OID
 * @param value its exact text
 */
public record SubjectConstraint(String oid, String value) {
    private static final String EMAIL = "1.2.840.113549.1.9.1";

    public SubjectConstraint {
        if (ASN1ObjectIdentifier.tryFromID(oid) == null) {
            throw new IllegalArgumentException("'" + oid + "' is not a dotted OID");
        }
        if (value.isEmpty()) {
            throw new IllegalArgumentException("a constraint needs a value");
        }
    }

    public static SubjectConstraint email(String address) {
        return new SubjectConstraint(EMAIL, address);
    }

    /** Reads {@code NAME=value}, where NAME is an OID or a name such as E, CN, O or C; or a bare e-mail address. */
    public static SubjectConstraint parse(String text) {
        int equals = text.indexOf('=');
        if (equals < 0) {
            if (text.contains("@")) {
                return email(text.strip());
            }
            throw new IllegalArgumentException("'" + text + "' is not a constraint such as E=publications@example.com");
        }
        String name = text.substring(0, equals).strip();
        String value = text.substring(equals + 1).strip();
        if (name.equalsIgnoreCase("email")) {
            return email(value);
        }
        ASN1ObjectIdentifier oid;
        try {
            oid = BCStyle.INSTANCE.attrNameToOID(name);
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new IllegalArgumentException("'" + name + "' is neither an OID nor a name such as E, CN, O or C", e);
        }
        return new SubjectConstraint(oid.getId(), value);
    }

    /** Whether the subject has the attribute with this value. One that lacks the attribute does not match. */
    public boolean matches(X509Certificate certificate) {
        X500Name subject =
                X500Name.getInstance(certificate.getSubjectX500Principal().getEncoded());
        return Arrays.stream(subject.getRDNs())
                .flatMap(name -> Arrays.stream(name.getTypesAndValues()))
                .anyMatch(attribute -> attribute.getType().getId().equals(oid)
                        && attribute.getValue() instanceof ASN1String text
                        && text.getString().equals(value));
    }

    @Override
    public String toString() {
        return (oid.equals(EMAIL) ? "E" : oid) + "=" + value;
    }
}

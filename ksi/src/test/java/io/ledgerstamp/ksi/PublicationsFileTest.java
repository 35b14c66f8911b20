package io.ledgerstamp.ksi;

import static io.ledgerstamp.ksi.TestPublisher.AUTHORITY;
import static io.ledgerstamp.ksi.TestPublisher.EMAIL;
import static io.ledgerstamp.ksi.TestPublisher.PUBLISHER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ledgerstamp.ksi.internal.Tlv;
import io.ledgerstamp.ksi.internal.TlvWriter;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class PublicationsFileTest {
    private static final byte[] FILE = PUBLISHER.file(300, publication(100), publication(200));

    @Test
    void findsThePublicationToExtendTo() {
        PublicationsFile file = PublicationsFile.parse(FILE, underAuthority("E=" + EMAIL, "CN=Publisher"));

        assertThat(file.firstPublicationFrom(100)).contains(publication(100));
        assertThat(file.firstPublicationFrom(101)).contains(publication(200));
        assertThat(file.firstPublicationFrom(201)).isEmpty();
        assertThat(file.publicationAt(101)).isEmpty();
    }

    @Test
    void anAuthorityAloneVouchesForNobodyInParticular() {
        assertUntrusted(FILE, underAuthority(), "a constraint on its subject is needed");
    }

    @Test
    void everyConstraintMustBeMetAlsoOneWhoseAttributeTheSubjectLacks() {
        assertUntrusted(FILE, underAuthority("E=" + EMAIL, "CN=Other"), "does not meet the constraint");
        assertUntrusted(FILE, underAuthority("E=" + EMAIL, "O=Acme"), "does not meet the constraint");
    }

    @Test
    void theRightNameUnderAnotherKeyIsNotTrusted() {
        byte[] imitation = TestPublisher.create("CN=Publisher,E=" + EMAIL, null).file(300);

        assertUntrusted(imitation, underAuthority("E=" + EMAIL), "does not lead to a trust certificate");
        assertUntrusted(imitation, PUBLISHER.pinned(), "does not lead to a trust certificate");
    }

    @Test
    void evenAPinnedSignerMustBeValidByTheClock() {
        for (Instant time : List.of(TestPublisher.VALID_FROM.minusSeconds(1), TestPublisher.VALID_TO.plusSeconds(1))) {
            assertUntrusted(FILE, PUBLISHER.pinned().withClock(Clock.fixed(time, ZoneOffset.UTC)), "valid only from");
        }
    }

    @Test
    void aChangedPublicationBreaksTheSignature() {
        byte[] changed = FILE.clone();
        changed[signatureOffset() - 1] ^= 1;

        assertUntrusted(changed, PUBLISHER.pinned(), "does not match its content");
    }

    @Test
    void aSignatureOfEndlesslyNestedDerIsRefusedWithoutExhaustingTheStack() {
        byte[] nested = new byte[60_000];
        for (int i = 0; i < nested.length; i += 2) {
            nested[i] = 0x30;
            nested[i + 1] = (byte) 0x80;
        }
        byte[] file = new TlvWriter()
                .encoded(Arrays.copyOf(FILE, signatureOffset()))
                .bytes(0x0704, nested)
                .toBytes();

        assertUntrusted(file, PUBLISHER.pinned(), "unusable");
    }

    private static int signatureOffset() {
        List<Tlv> elements = Tlv.parseAll(FILE, 8, FILE.length);
        return elements.get(elements.size() - 1).offset();
    }

    private static void assertUntrusted(byte[] file, PublicationsTrust trust, String reason) {
        assertThatThrownBy(() -> PublicationsFile.parse(file, trust))
                .isInstanceOf(UntrustedPublicationsException.class)
                .hasMessageContaining(reason);
    }

    private static PublicationsTrust underAuthority(String... constraints) {
        return PublicationsTrust.of(
                List.of(AUTHORITY.certificate()),
                Arrays.stream(constraints).map(SubjectConstraint::parse).toList());
    }

    private static PublicationRecord publication(long time) {
        return PublicationRecord.of(new PublishedData(time, OneSecondService.hash("root " + time)));
    }
}

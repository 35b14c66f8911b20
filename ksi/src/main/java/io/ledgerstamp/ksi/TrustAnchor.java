package io.ledgerstamp.ksi;

import java.security.cert.X509Certificate;

/** What an OK result rests on. */
public sealed interface TrustAnchor {
    /** A calendar key, whose certificate is in the file. */
    record CalendarKey(X509Certificate certificate, PublicationsFile file) implements TrustAnchor {}

    /** A publication, as the file has it. */
    record FilePublication(PublicationRecord publication, PublicationsFile file) implements TrustAnchor {}

    /** The publication that the caller gave. */
    record GivenPublication(PublishedData publication) implements TrustAnchor {}

    /** The extender's word on the calendar's root. */
    record ExtenderCalendar(PublishedData root) implements TrustAnchor {}
}

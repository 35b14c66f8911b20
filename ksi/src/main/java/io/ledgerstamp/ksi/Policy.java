package io.ledgerstamp.ksi;

/** What a signature is verified against. Every policy starts with the checks of {@link #INTERNAL}. */
public enum Policy {
    /** Only that the chains fit together, and fit the document if one is given. Anybody can make such a signature. */
    INTERNAL,
    /** The calendar authentication record, against its certificate in the publications file. For fresh signatures. */
    KEY,
    /** The publication that the caller gives, for instance from a newspaper. */
    PUBLICATION_STRING,
    /** A publication in the publications file. */
    PUBLICATIONS_FILE,
    /** The calendar itself, as the extender reports it. */
    CALENDAR,
    /** The given publication alone, if there is one. Else the publications file and, failing an answer, the key. */
    GENERAL
}

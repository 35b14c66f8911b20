package io.ledgerstamp.ksi;

/** The steps of verification. A policy performs those that it needs and that the signature has the parts for. */
public enum VerificationStep {
    DOCUMENT("the signed hash is the document's"),
    AGGREGATION_CHAINS("the aggregation chains are consistent"),
    AGGREGATION_WITH_CALENDAR_CHAIN("the calendar chain continues the aggregation chains"),
    CALENDAR_CHAIN("the calendar chain's shape gives the signing time"),
    CALENDAR_CHAIN_WITH_AUTH_RECORD("the calendar chain leads to the authentication record"),
    CALENDAR_CHAIN_WITH_PUBLICATION("the calendar chain leads to the publication record"),
    CALENDAR_CHAIN_ONLINE("the extender's calendar holds the signature"),
    AUTH_RECORD_SIGNATURE("a calendar key signed the authentication record"),
    PUBLICATIONS_FILE_SIGNATURE("the publications file is trusted"),
    PUBLICATION_WITH_FILE("the signature leads to a publication in the publications file"),
    PUBLICATION_WITH_STRING("the signature leads to the given publication");

    private final String description;

    VerificationStep(String description) {
        this.description = description;
    }

    /** What holds when the step is OK, in plain words. */
    public String description() {
        return description;
    }
}

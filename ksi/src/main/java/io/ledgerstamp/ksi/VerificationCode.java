package io.ledgerstamp.ksi;

/** Guardtime's codes for why a signature is not OK. {@link #toString} gives the code as Guardtime writes it. */
public enum VerificationCode {
    GEN_01("the signature is for another document"),
    GEN_02("the verification is inconclusive"),
    GEN_03("the input level is higher than the signature allows"),
    GEN_04("the document was hashed with another algorithm than the signed hash"),
    INT_01("the aggregation chains do not join up"),
    INT_02("the aggregation chains disagree on the time"),
    INT_03("the calendar chain does not start where the aggregation chains end"),
    INT_04("the calendar chain and the aggregation chains disagree on the time"),
    INT_05("the calendar chain's shape does not give its time"),
    INT_06("the authentication record is for another time than the calendar chain"),
    INT_07("the publication record is for another time than the calendar chain"),
    INT_08("the calendar chain does not lead to the authentication record's hash"),
    INT_09("the calendar chain does not lead to the publication record's hash"),
    INT_10("an aggregation chain's index does not match its shape"),
    INT_11("an identity in an aggregation chain is not padded as it must be"),
    INT_12("the chains' indexes do not continue one another"),
    INT_13("the signed hash's algorithm was deprecated at the signing time"),
    INT_14("an algorithm in the RFC 3161 record was deprecated at the signing time"),
    INT_15("an aggregation chain's algorithm was deprecated at the signing time"),
    INT_17("the RFC 3161 record's output algorithm was deprecated at the signing time"),
    PUB_01("the extender's chain does not lead to the publication's hash"),
    PUB_02("the extender's chain is for other times"),
    PUB_03("the extender's chain does not start from this signature"),
    PUB_04("the signature's publication differs from the given one"),
    PUB_05("the signature's publication differs from the one in the publications file"),
    KEY_02("the authentication record's PKI signature is wrong"),
    KEY_03("the calendar certificate was not valid at the signing time"),
    CAL_01("the signature's calendar root differs from the extender's"),
    CAL_02("the calendar holds another hash for that second"),
    CAL_03("the extender's chain is for another second"),
    CAL_04("the signature's calendar chain has another past than the extender's");

    private final String description;

    VerificationCode(String description) {
        this.description = description;
    }

    /** The code's meaning in plain words. */
    public String description() {
        return description;
    }

    /** For instance {@code INT-01}. */
    @Override
    public String toString() {
        return name().replace('_', '-');
    }
}

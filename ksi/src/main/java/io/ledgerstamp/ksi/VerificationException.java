package io.ledgerstamp.ksi;

/** A signature was not OK where one that is was required. */
public final class VerificationException extends KsiException {
    private final transient VerificationResult result;

    VerificationException(VerificationResult result) {
        super(result.toString());
        this.result = result;
    }

    public VerificationResult result() {
        return result;
    }
}

package io.ledgerstamp.ksi;

import java.util.List;
import java.util.Optional;

/**
 * The outcome of verifying a signature.
 *
 * @param status OK, FAIL or NA
 * @param code Guardtime's code, unless the status is OK
 * @param message the reason in plain words, with the values that differ
 * @param steps the steps that were performed, in their order
 * @param anchor what the result rests on, if it is OK under a policy other than the internal one
 */
public record VerificationResult(
        Status status,
        Optional<VerificationCode> code,
        String message,
        List<Step> steps,
        Optional<TrustAnchor> anchor) {

    /** The verdict on a signature, or on one step. */
    public enum Status {
        OK,
        /** The signature is wrong. */
        FAIL,
        /** Inconclusive: trust material or a service was lacking. It says nothing for or against the signature. */
        NA
    }

    /** A step and how it ended. */
    public record Step(VerificationStep step, Status status) {}

    public VerificationResult {
        steps = List.copyOf(steps);
    }

    public boolean isOk() {
        return status == Status.OK;
    }

    /** Throws {@link VerificationException} unless the status is OK. */
    public void requireOk() {
        if (!isOk()) {
            throw new VerificationException(this);
        }
    }

    @Override
    public String toString() {
        return status + code.map(value -> " " + value).orElse("") + ": " + message;
    }
}

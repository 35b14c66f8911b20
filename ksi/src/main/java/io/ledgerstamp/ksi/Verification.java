package io.ledgerstamp.ksi;

import io.ledgerstamp.ksi.VerificationResult.Status;
import io.ledgerstamp.ksi.VerificationResult.Step;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** One run of checks. It notes each step, and the first check that does not hold ends it. */
final class Verification {
    private final Map<VerificationStep, Status> steps = new LinkedHashMap<>();
    private VerificationStep current = VerificationStep.DOCUMENT;

    /** Ends a run early, so that the checks read as a plain list. It never leaves this package. */
    static final class Stop extends RuntimeException {
        private final VerificationCode code;
        private final String reason;

        private Stop(VerificationCode code, String reason) {
            super(reason, null, false, false);
            this.code = code;
            this.reason = reason;
        }

        Status status() {
            return code == VerificationCode.GEN_02 ? Status.NA : Status.FAIL;
        }
    }

    private Verification() {}

    static VerificationResult run(KsiSignature signature, Policy policy, VerificationContext context) {
        Verification run = new Verification();
        try {
            Imprint top = new InternalChecks(run, signature).check(context);
            Optional<TrustAnchor> anchor = new AnchorChecks(run, signature, top, context).check(policy);
            String message = anchor.isPresent() ? "the signature is valid" : "the signature is consistent in itself";
            return run.result(Status.OK, Optional.empty(), message, anchor);
        } catch (Stop stop) {
            return run.result(stop.status(), Optional.of(stop.code), stop.reason, Optional.empty());
        }
    }

    /** The checks that follow belong to this step. */
    void step(VerificationStep step) {
        current = step;
        steps.put(step, Status.OK);
    }

    void require(boolean holds, VerificationCode code) {
        if (!holds) {
            throw stop(code, code.description());
        }
    }

    void requireEqual(Object expected, Object found, VerificationCode code) {
        if (!expected.equals(found)) {
            throw stop(code, code.description() + " (expected " + expected + ", found " + found + ")");
        }
    }

    void requireSameTime(long expected, long found, VerificationCode code) {
        if (expected != found) {
            requireEqual(Times.format(expected), Times.format(found), code);
        }
    }

    Stop inconclusive(String reason) {
        return stop(VerificationCode.GEN_02, reason);
    }

    private Stop stop(VerificationCode code, String reason) {
        Stop stop = new Stop(code, reason);
        steps.put(current, stop.status());
        return stop;
    }

    private VerificationResult result(
            Status status, Optional<VerificationCode> code, String message, Optional<TrustAnchor> anchor) {
        return new VerificationResult(
                status,
                code,
                message,
                steps.entrySet().stream()
                        .map(step -> new Step(step.getKey(), step.getValue()))
                        .toList(),
                anchor);
    }
}

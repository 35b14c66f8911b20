package io.ledgerstamp.ledger.signing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.Drafts;
import io.ledgerstamp.ledger.Reason;
import io.ledgerstamp.ledger.crypto.Crypto;

/** A verdict as one comparable value, on which both choices of libraries must agree. */
final class Outcomes {
    private Outcomes() {}

    /** The {@link Signing} of an accepted transaction, or the {@link Reason} of a refused one. */
    static Object of(TransactionChecker checker, byte[] blob) {
        Object outcome = of(checker.withCrypto(Crypto.NATIVE).check(blob));
        assertThat(of(checker.withCrypto(Crypto.JAVA).check(blob))).isEqualTo(outcome);
        return outcome;
    }

    static Object of(Definitions definitions, JsonNode transaction) {
        return of(TransactionChecker.of(definitions), Drafts.encode(definitions, transaction));
    }

    static Object of(JsonNode transaction) {
        return of(Drafts.XRPL, transaction);
    }

    private static Object of(Verdict verdict) {
        return verdict instanceof Verdict.Rejected rejected
                ? rejected.reason()
                : ((Verdict.Accepted) verdict).signing();
    }
}

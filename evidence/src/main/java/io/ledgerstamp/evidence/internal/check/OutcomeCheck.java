package io.ledgerstamp.evidence.internal.check;

import io.ledgerstamp.evidence.Finding.Kind;
import io.ledgerstamp.evidence.internal.batch.Outcome;
import io.ledgerstamp.evidence.internal.batch.RecordDigests;
import io.ledgerstamp.evidence.internal.batch.SourceRecord;
import io.ledgerstamp.evidence.internal.check.StampedDocuments.Signatures;
import io.ledgerstamp.ledger.Reason;
import io.ledgerstamp.ledger.Transaction;
import io.ledgerstamp.ledger.input.Reading;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Holds what a manifest says became of a record against that record, once its bytes are known to be the signed ones. */
record OutcomeCheck(StampedDocuments documents) {
    /** What is wrong, as a finding words it. */
    record Fault(Kind kind, String message) {}

    /** Null if the outcome fits. */
    @Nullable
    Fault check(Outcome outcome, SourceRecord record, RecordDigests digests) {
        if (outcome instanceof Outcome.Stamped stamped) {
            return stamped(stamped, record, digests);
        }
        return isBadSignature(outcome) ? badlySigned(outcome, record) : null;
    }

    /** Other refusals than that for a bad signature depend on the settings and on the release, and so are no faults. */
    boolean wouldNowPass(Outcome outcome, SourceRecord record) {
        return outcome instanceof Outcome.Rejected
                && !isBadSignature(outcome)
                && documents.transactions(record, outcome).anyMatch(documents::wouldNowPass);
    }

    private static boolean isBadSignature(Outcome outcome) {
        return outcome instanceof Outcome.Rejected rejected && rejected.reason().equals(Reason.BAD_SIGNATURE.name());
    }

    private @Nullable Fault badlySigned(Outcome refusal, SourceRecord record) {
        boolean read = false;
        for (Reading.Found found : documents.transactions(record, refusal).toList()) {
            Signatures signatures = documents.signaturesOf(found.blob(), Signatures.BAD);
            if (signatures == Signatures.GOOD) {
                return new Fault(
                        Kind.WRONG_VERDICT,
                        "the transaction was refused as BAD_SIGNATURE, but its signatures are good");
            }
            read |= signatures == Signatures.BAD
                    || Arrays.equals(Transaction.hashOf(found.blob()).bytes(), refusal.transactionHash());
        }
        return read
                ? null
                : new Fault(
                        Kind.UNVERIFIED, "the refused transaction cannot be read; check the network and the registry");
    }

    /** A manifest could list the true record and still have a leaf, and so a stamp, for something else. */
    private @Nullable Fault stamped(Outcome.Stamped stamped, SourceRecord record, RecordDigests digests) {
        Fault otherDocument = new Fault(Kind.CHANGED, "the stamp is for another document than the record holds");
        if (stamped.transactionHash() == null) {
            return Arrays.equals(stamped.documentHash(), digests.value()) ? null : otherDocument;
        }
        byte[] transaction = documents.find(record, stamped);
        if (transaction == null) {
            return documents.transactions(record, stamped).findAny().isPresent()
                    ? otherDocument
                    : new Fault(
                            Kind.UNVERIFIED,
                            "the stamped transaction cannot be read; check the network and the registry");
        }
        return documents.signaturesOf(transaction, Signatures.GOOD) == Signatures.BAD
                ? new Fault(Kind.WRONG_VERDICT, "the transaction was stamped, but a signature of it is bad")
                : null;
    }
}

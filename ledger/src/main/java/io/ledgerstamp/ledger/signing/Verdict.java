package io.ledgerstamp.ledger.signing;

import io.ledgerstamp.ledger.Reason;
import io.ledgerstamp.ledger.Transaction;
import io.ledgerstamp.ledger.internal.HashPrefix;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The outcome of checking a transaction, typed so that "needs no signature" cannot be mistaken for "valid". */
public sealed interface Verdict {
    /** A transaction that may be stamped. */
    sealed interface Accepted extends Verdict {
        Transaction transaction();

        Signing signing();

        /** The sender's signatures in order; none for an unsigned kind. */
        List<Signer> signers();

        /** The signatures of batch signers, the counterparty and the sponsor. */
        List<CoSignature> coSignatures();
    }

    /** Every signature in the transaction verified. */
    record Signed(Transaction transaction, Signing signing, List<Signer> signers, List<CoSignature> coSignatures)
            implements Accepted {
        /** Whether none of the sender's signatures has a high S. */
        public boolean fullyCanonical() {
            for (Signer signer : signers) {
                if (!signer.fullyCanonical()) {
                    return false;
                }
            }
            return true;
        }

        /** Whether the signing key hashes to Account; null for a multi-signed transaction. */
        public @Nullable Boolean masterKey() {
            return signing == Signing.SINGLE ? signers.get(0).hasMasterKey() : null;
        }

        /** The bytes that a single signer signed; null for a multi-signed transaction. */
        public byte @Nullable [] signingData() {
            return signing == Signing.SINGLE ? SigningData.of(transaction).withPrefix(HashPrefix.SINGLE) : null;
        }
    }

    /** The transaction has the whole form of a kind that carries no signature. Anyone could have written it. */
    record Unsigned(Transaction transaction, Signing signing) implements Accepted {
        @Override
        public List<Signer> signers() {
            return List.of();
        }

        @Override
        public List<CoSignature> coSignatures() {
            return List.of();
        }
    }

    /**
     * The bytes are refused.
     *
     * @param message plain words that never quote a field's value
     * @param transaction the transaction, if the bytes could be read as one
     */
    record Rejected(Reason reason, String message, @Nullable Transaction transaction) implements Verdict {}
}

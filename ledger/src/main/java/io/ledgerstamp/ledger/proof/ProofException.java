package io.ledgerstamp.ledger.proof;

import io.ledgerstamp.ledger.Hash256;

/** What was served is not what the ledger's header commits to. */
public final class ProofException extends Exception {
    ProofException(String message) {
        super(message);
    }

    static void requireSame(String what, Hash256 computed, Hash256 stated) throws ProofException {
        if (!computed.equals(stated)) {
            throw new ProofException(what + " hashes to " + computed + ", but the header says " + stated);
        }
    }
}

package io.ledgerstamp.ledger.proof;

import io.ledgerstamp.ledger.Hash256;
import io.ledgerstamp.ledger.internal.ByteSink;
import io.ledgerstamp.ledger.internal.Digests;
import io.ledgerstamp.ledger.internal.HashPrefix;

/** Checks a ledger's state of any size in constant memory. Use it once, from one thread. */
public final class StateProof {

    private final LedgerHeader header;
    private final RadixTree tree = new RadixTree();

    public StateProof(LedgerHeader header) {
        this.header = header;
    }

    /** Takes the next object. They must come in ascending order of key, as {@code ledger_data} serves them. */
    public void add(Hash256 key, byte[] data) throws ProofException {
        ByteSink leaf = new ByteSink(data.length + Hash256.BYTES).bytes(data).bytes(key.bytes());
        tree.add(key, Digests.sha512Half(HashPrefix.STATE_LEAF, leaf.toBytes()));
    }

    /** Returns only if the objects added are exactly the ledger's. */
    public void finish() throws ProofException {
        ProofException.requireSame("the state", tree.root(), header.stateHash());
    }
}

package io.ledgerstamp.ledger.proof;

import io.ledgerstamp.ledger.Hash256;
import io.ledgerstamp.ledger.Transaction;
import io.ledgerstamp.ledger.internal.ByteSink;
import io.ledgerstamp.ledger.internal.Digests;
import io.ledgerstamp.ledger.internal.HashPrefix;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * A ledger whose transactions and metadata are exactly those that its header commits to. Whether the network validated
 * that header is another question.
 */
public final class ProvenLedger {
    /** A transaction with its metadata. */
    public record Entry(byte[] blob, byte[] metadata) {}

    private record Leaf(Hash256 key, byte[] hash) {}

    /** The header of TransactionIndex. Metadata begins with it, so one with types unknown to us is still ordered. */
    private static final short TRANSACTION_INDEX = 0x201C;

    private final LedgerHeader header;
    private final List<Entry> transactions;

    private ProvenLedger(LedgerHeader header, List<Entry> transactions) {
        this.header = header;
        this.transactions = transactions;
    }

    /** Recomputes the transaction tree. The entries may come in any order. */
    public static ProvenLedger prove(LedgerHeader header, List<Entry> entries) throws ProofException {
        List<Leaf> leaves = new ArrayList<>(entries.size());
        for (Entry entry : entries) {
            leaves.add(leafOf(entry));
        }
        leaves.sort(Comparator.comparing(Leaf::key));
        RadixTree tree = new RadixTree();
        for (Leaf leaf : leaves) {
            tree.add(leaf.key, leaf.hash);
        }
        ProofException.requireSame(
                "the tree of " + entries.size() + " transactions", tree.root(), header.transactionHash());
        return new ProvenLedger(
                header,
                entries.stream()
                        .sorted(Comparator.comparingLong(ProvenLedger::transactionIndex))
                        .toList());
    }

    public LedgerHeader header() {
        return header;
    }

    /** In the order of execution. */
    public List<Entry> transactions() {
        return transactions;
    }

    private static Leaf leafOf(Entry entry) throws ProofException {
        int longer = Math.max(entry.blob.length, entry.metadata.length);
        if (longer > ByteSink.MAX_PREFIXED_LENGTH) {
            throw new ProofException("no ledger can hold a transaction or metadata of " + longer + " bytes");
        }
        Hash256 key = Transaction.hashOf(entry.blob);
        ByteSink leaf = new ByteSink(2 * longer + Hash256.BYTES)
                .prefixed(entry.blob)
                .prefixed(entry.metadata)
                .bytes(key.bytes());
        return new Leaf(key, Digests.sha512Half(HashPrefix.TRANSACTION_LEAF, leaf.toBytes()));
    }

    private static long transactionIndex(Entry entry) {
        ByteBuffer metadata = ByteBuffer.wrap(entry.metadata);
        return metadata.remaining() >= Short.BYTES + Integer.BYTES && metadata.getShort() == TRANSACTION_INDEX
                ? Integer.toUnsignedLong(metadata.getInt())
                : Long.MAX_VALUE;
    }
}

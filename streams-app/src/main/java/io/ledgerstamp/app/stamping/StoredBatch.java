package io.ledgerstamp.app.stamping;

import io.ledgerstamp.app.batch.ChainPosition;
import io.ledgerstamp.app.batch.SignedTree;
import io.ledgerstamp.ksi.KsiSignature;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A sealed batch without its entries, which stay in the chunks that they were first written to.
 *
 * @param trees empty until the batch is signed
 */
record StoredBatch(ChainPosition position, int recordCount, long sealedAtMillis, byte[] seed, List<SignedTree> trees) {
    static StoredBatch decode(byte[] value) {
        ByteBuffer in = StoredValues.open(value);
        ChainPosition position = StoredValues.getPosition(in);
        int recordCount = in.getInt();
        long sealedAtMillis = in.getLong();
        byte[] seed = StoredValues.getBytes(in);
        List<SignedTree> trees = new ArrayList<>();
        while (in.hasRemaining()) {
            trees.add(new SignedTree(in.getInt(), KsiSignature.parseUnverified(StoredValues.getBytes(in))));
        }
        return new StoredBatch(position, recordCount, sealedAtMillis, seed, trees);
    }

    byte[] encode() {
        ByteBuffer out = StoredValues.create(trees.stream()
                .mapToInt(tree -> 2 * Integer.BYTES + tree.signature().toBytes().length)
                .sum());
        StoredValues.putPosition(out, position);
        out.putInt(recordCount).putLong(sealedAtMillis);
        StoredValues.putBytes(out, seed);
        for (SignedTree tree : trees) {
            out.putInt(tree.documentCount());
            StoredValues.putBytes(out, tree.signature().toBytes());
        }
        return StoredValues.finish(out);
    }

    StoredBatch with(List<SignedTree> signedTrees) {
        return new StoredBatch(position, recordCount, sealedAtMillis, seed, signedTrees);
    }
}

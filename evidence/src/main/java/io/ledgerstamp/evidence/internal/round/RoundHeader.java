package io.ledgerstamp.evidence.internal.round;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.ledgerstamp.evidence.internal.batch.ChainPosition;
import io.ledgerstamp.evidence.internal.batch.MalformedBatchException;
import io.ledgerstamp.evidence.internal.batch.Sha256;
import io.ledgerstamp.evidence.internal.timestamp.HashTree;
import io.ledgerstamp.internal.Buffers;
import io.ledgerstamp.internal.Futures;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Names the batches that one token covers, and the round before. Its bytes are specified in {@code topology-docs/reference/formats.md}, and can never change.
 *
 * @param previousHash of the header before; random bytes for the first
 */
public record RoundHeader(long number, byte[] previousHash, List<Run> runs) {
    private static final byte VERSION = 1;
    private static final int MAGIC = ByteBuffer.wrap("LSRD".getBytes(US_ASCII)).getInt();
    private static final int FIXED_BYTES = 1 + 4 + 8 + HashTree.HASH_BYTES + 4;

    /** Batches of one source partition that follow each other, with the offsets that they span and the root of each. */
    public record Run(
            String topic, int partition, long firstSequence, long firstOffset, long lastOffset, List<byte[]> roots) {
        public Run {
            ChainPosition.requireValid(topic, partition, firstSequence);
            if (firstOffset < 0
                    || lastOffset < firstOffset
                    || roots.isEmpty()
                    || roots.get(0).length != HashTree.HASH_BYTES) {
                throw new IllegalArgumentException("a run needs offsets in order, and a root");
            }
        }

        public int encodedLength() {
            return 1 + topic.length() + 4 + 3 * 8 + 4 + roots.size() * HashTree.HASH_BYTES;
        }
    }

    /** Throws {@link MalformedBatchException} for anything that this class would not have written. */
    public static RoundHeader parse(byte[] bytes) {
        try {
            ByteBuffer in = ByteBuffer.wrap(bytes);
            if (in.get() != VERSION || in.getInt() != MAGIC) {
                throw new MalformedBatchException("these bytes are no round's header, or one of a newer release");
            }
            RoundHeader header =
                    new RoundHeader(in.getLong(), Buffers.take(in, HashTree.HASH_BYTES), new ArrayList<>());
            for (int left = in.getInt(); left > 0; left--) {
                header.runs.add(new Run(
                        new String(Buffers.take(in, Byte.toUnsignedInt(in.get())), US_ASCII),
                        in.getInt(),
                        in.getLong(),
                        in.getLong(),
                        in.getLong(),
                        readHashes(in)));
            }
            if (in.hasRemaining() || header.number < 0 || header.runs.isEmpty()) {
                throw new MalformedBatchException(
                        "the round's header has no batch, a negative number, or bytes after its end");
            }
            return header;
        } catch (BufferUnderflowException | IllegalArgumentException e) {
            throw new MalformedBatchException("the round's header is malformed: " + Futures.describe(e), e);
        }
    }

    public byte[] bytes() {
        ByteBuffer out = ByteBuffer.allocate(
                FIXED_BYTES + runs.stream().mapToInt(Run::encodedLength).sum());
        out.put(VERSION).putInt(MAGIC).putLong(number).put(previousHash).putInt(runs.size());
        for (Run run : runs) {
            out.put((byte) run.topic.length())
                    .put(run.topic.getBytes(US_ASCII))
                    .putInt(run.partition)
                    .putLong(run.firstSequence)
                    .putLong(run.firstOffset)
                    .putLong(run.lastOffset)
                    .putInt(run.roots.size());
            run.roots.forEach(out::put);
        }
        return out.array();
    }

    /** The first leaf of its tree, and the next header's link. */
    public byte[] hash() {
        return Sha256.of(bytes());
    }

    /** Its root is what the authorities stamp. The batches are the leaves from 1 on, in the order of the runs. */
    public HashTree tree() {
        List<byte[]> leaves = new ArrayList<>(List.of(hash()));
        runs.forEach(run -> leaves.addAll(run.roots));
        return new HashTree(HashTree.join(leaves));
    }

    /** The siblings from a batch's root up to the round's, if it names that batch. */
    public Optional<List<byte[]>> pathOf(byte[] batchRoot) {
        List<byte[]> roots = runs.stream().flatMap(run -> run.roots.stream()).toList();
        return IntStream.range(0, roots.size())
                .filter(index -> Arrays.equals(roots.get(index), batchRoot))
                .mapToObj(index -> tree().path(1 + index))
                .findFirst();
    }

    /** A count, and so many hashes. */
    static List<byte[]> readHashes(ByteBuffer in) {
        int count = in.getInt();
        if (count < 0 || count > in.remaining() / HashTree.HASH_BYTES) {
            throw new BufferUnderflowException();
        }
        return HashTree.split(Buffers.take(in, count * HashTree.HASH_BYTES));
    }
}

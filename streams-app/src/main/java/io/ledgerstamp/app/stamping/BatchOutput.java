package io.ledgerstamp.app.stamping;

import java.util.List;

/** What a {@link BatchProcessor} passes on. */
public sealed interface BatchOutput {
    /** Records that have entered batches, for the outputs that need not wait for the gateway. */
    record Admitted(List<Batchable> records) implements BatchOutput {}

    /** A value that is ready for its topic. */
    sealed interface Encoded extends BatchOutput {
        byte[] bytes();
    }

    /** An encoded value for the stamps topic. */
    record StampValue(byte[] bytes) implements Encoded {}

    /** A value of one batch. */
    sealed interface OfBatch extends Encoded {
        /** The same for all batches of a source partition, which go to one partition and so stay in order. */
        int chain();
    }

    /** An encoded value for the batches topic. */
    record BatchValue(byte[] bytes, int chain) implements OfBatch {}

    /** An encoded value for the sealed topic. */
    record SealedValue(byte[] bytes, int chain) implements OfBatch {}
}

package io.ledgerstamp.ledger.input;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Undoes gzip. It ends at the damage instead of throwing, so that what came before it is still read. */
final class Gunzipped extends BlockStream {
    private final Compressed compressed;
    private @Nullable Members plain;
    private boolean damaged;

    Gunzipped(InputStream compressed) {
        this.compressed = new Compressed(compressed);
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        if (damaged) {
            return -1;
        }
        try {
            if (plain == null) {
                plain = new Members(compressed);
            }
            int count = plain.read(target, offset, length);
            damaged = count < 0 && plain.leftSomethingOver();
            return count;
        } catch (ZipException | EOFException e) {
            damaged = true;
            return -1;
        }
    }

    boolean damaged() {
        return damaged;
    }

    /** Counts the bytes that are taken from it. */
    private static final class Compressed extends BlockStream {
        private final InputStream source;
        private long taken;

        Compressed(InputStream source) {
            this.source = source;
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            int count = source.read(target, offset, length);
            taken += Math.max(count, 0);
            return count;
        }

        /** GZIPInputStream looks for a further member only if bytes are "available", which a pipe cannot promise. */
        @Override
        public int available() {
            return 1;
        }
    }

    /** GZIPInputStream ends without a word at anything that is not a further member, such as text appended later. */
    private static final class Members extends GZIPInputStream {
        private static final int TRAILER_BYTES = 8;

        private final Compressed compressed;
        private long takenAtLastFill;

        Members(Compressed compressed) throws IOException {
            super(compressed, 1 << 16);
            this.compressed = compressed;
        }

        @Override
        protected void fill() throws IOException {
            super.fill();
            takenAtLastFill = compressed.taken;
        }

        /** At the end: whether anything followed the last member's trailer. */
        boolean leftSomethingOver() {
            return inf.getRemaining() + compressed.taken - takenAtLastFill > TRAILER_BYTES;
        }
    }
}

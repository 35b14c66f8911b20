package io.ledgerstamp.ledger.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * Takes off compression and wide encodings, judging by the first bytes. Everything that matters in a transaction's
 * text is ASCII, so UTF-8 and the legacy code pages need no decoding.
 */
final class Decoding {
    static final int HEAD = 8;

    private static final String GZIP = "\u001F\u008B";
    private static final Map<String, String> FOREIGN = Map.of(
            "PK\u0003\u0004", "a ZIP archive or a spreadsheet; unpack it, or save it as CSV",
            "\u00D0\u00CF\u0011\u00E0", "a spreadsheet; save it as CSV",
            "(\u00B5/\u00FD", "compressed with zstd; unpack it, or use gzip",
            "\u00FD7zXZ", "compressed with xz; unpack it, or use gzip",
            "BZh91AY", "compressed with bzip2; unpack it, or use gzip",
            "PAR1\u0015", "a Parquet file; export it as CSV or JSON Lines",
            "Obj\u0001", "an Avro container; export it as CSV or JSON Lines, with the blobs in hex",
            "%PDF-", "a PDF document");

    private Decoding() {}

    static boolean isGzip(byte[] head) {
        return latin1(head).startsWith(GZIP);
    }

    /** What the input is, if it is a well-known format that holds no text we could read. */
    static @Nullable String foreignFormat(byte[] head) {
        String start = latin1(head);
        if (start.startsWith(GZIP)) {
            return "compressed with gzip, which is undone only once and only in files";
        }
        return FOREIGN.entrySet().stream()
                .filter(format -> start.startsWith(format.getKey()))
                .map(Map.Entry::getValue)
                .findAny()
                .orElse(null);
    }

    static byte[] peekHead(PushbackInputStream input) throws IOException {
        byte[] head = input.readNBytes(HEAD);
        input.unread(head);
        return head;
    }

    /** UTF-16 or UTF-32, by the byte-order mark or by the zero bytes around ASCII; otherwise null. */
    static @Nullable Charset wideCharset(byte[] head) {
        if (head.length < 4) {
            return head.length == 2 && head[0] == (byte) 0xFF && head[1] == (byte) 0xFE ? UTF_16LE : null;
        }
        int firstTwo = (head[0] & 0xFF) << 8 | (head[1] & 0xFF);
        int nextTwo = (head[2] & 0xFF) << 8 | (head[3] & 0xFF);
        if (firstTwo == 0xFFFE) {
            return nextTwo == 0 ? Charset.forName("UTF-32LE") : UTF_16LE;
        }
        if (firstTwo == 0 && nextTwo == 0xFEFF) {
            return Charset.forName("UTF-32BE");
        }
        if (firstTwo == 0xFEFF || (head[0] == 0 && head[1] > 0 && head[2] == 0 && head[3] > 0)) {
            return UTF_16BE;
        }
        return head[0] > 0 && head[1] == 0 && head[2] > 0 && head[3] == 0 ? UTF_16LE : null;
    }

    private static String latin1(byte[] head) {
        return new String(head, 0, Math.min(head.length, HEAD), ISO_8859_1);
    }

    /** A stream that only ever hands out blocks. */
    private abstract static class BlockStream extends InputStream {
        @Override
        public final int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public abstract int read(byte[] target, int offset, int length) throws IOException;
    }

    /** Ends at the damage instead of throwing, so that what came before it is still read. */
    static final class Gunzipped extends BlockStream {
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

    /** Wide text as UTF-8. */
    static final class Narrowed extends BlockStream {
        private final Reader wide;
        private final char[] chars = new char[8192];
        private byte[] ready = new byte[0];
        private int next;

        Narrowed(InputStream input, Charset charset) {
            wide = new InputStreamReader(input, charset);
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            if (next == ready.length) {
                int count = wide.read(chars);
                if (count < 0) {
                    return -1;
                }
                ready = new String(chars, 0, count).getBytes(UTF_8);
                next = 0;
            }
            int count = Math.min(length, ready.length - next);
            System.arraycopy(ready, next, target, offset, count);
            next += count;
            return count;
        }
    }
}

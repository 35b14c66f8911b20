package io.ledgerstamp.internal;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Reads a user's text a line at a time, in any of {@link UserFiles#text}'s encodings and with any line ends. */
public final class TextLines implements Closeable {
    /** A line without its end. Its text is null if it is too long. */
    public record Line(long number, @Nullable String text) {}

    private final Reader in;
    private final int maxChars;
    private final char[] buffer = new char[1 << 16];
    private int position;
    private int limit;
    private long number;
    private boolean afterCarriageReturn;

    public TextLines(InputStream in, int maxChars) throws IOException {
        this.in = UserFiles.text(in);
        this.maxChars = maxChars;
    }

    /** Null at the end. */
    public @Nullable Line next() throws IOException {
        if (!fill()) {
            return null;
        }
        StringBuilder line = new StringBuilder();
        long length = 0;
        for (boolean ended = false; !ended && fill(); ) {
            int start = position;
            while (position < limit && buffer[position] != '\n' && buffer[position] != '\r') {
                position++;
            }
            length += position - start;
            if (length <= maxChars) {
                line.append(buffer, start, position - start);
            }
            ended = position < limit;
            afterCarriageReturn = ended && buffer[position++] == '\r';
        }
        boolean marked = !line.isEmpty() && line.charAt(0) == '\uFEFF';
        return new Line(++number, length > maxChars ? null : line.substring(marked ? 1 : 0));
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    /** Whether there is more to read, once the second half of a CRLF has been passed. */
    private boolean fill() throws IOException {
        if (position == limit) {
            position = 0;
            limit = Math.max(0, in.read(buffer));
        }
        boolean secondHalf = afterCarriageReturn && position < limit && buffer[position] == '\n';
        afterCarriageReturn = false;
        position += secondHalf ? 1 : 0;
        return secondHalf ? fill() : position < limit;
    }
}

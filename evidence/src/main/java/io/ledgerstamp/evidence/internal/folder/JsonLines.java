package io.ledgerstamp.evidence.internal.folder;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ledgerstamp.internal.TextLines;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a JSON Lines file however it was saved, and goes on after a line that is damaged. */
final class JsonLines implements Closeable {
    /** Room for a record of 64 MiB in hex, with its key and headers. */
    static final int MAX_LINE_CHARS = 160 << 20;

    /** A key that stands twice would let two readers see different evidence. */
    static final ObjectMapper JSON = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxStringLength(MAX_LINE_CHARS)
                            .build())
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .build())
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private static final String PADDING = "\uFEFF\u00A0\u001A \t";

    /** Anything that cannot be what is left of JSON, or of a crash. */
    private static final Pattern TITLE = Pattern.compile("(?!\\[.*]$)[^{}\\x00]*");

    /** A line that is not blank. Its text is null if it is too long. */
    record Line(long number, @Nullable String text) {
        /** Throws {@link IllegalArgumentException} unless it is an object. */
        ObjectNode json() {
            if (text == null) {
                throw new IllegalArgumentException("it has more than " + (MAX_LINE_CHARS >> 20) + " Mi characters");
            }
            try {
                if (JSON.readTree(text) instanceof ObjectNode object) {
                    return object;
                }
                throw new IllegalArgumentException("it is not a JSON object");
            } catch (JsonProcessingException e) {
                throw new IllegalArgumentException("it is not JSON, or has a key twice", e);
            }
        }
    }

    private final TextLines in;
    private boolean mayBeTitle = true;

    /** What is absent or no plain file has no lines: a pipe or a device could keep a reader waiting for ever. */
    JsonLines(Path file) throws IOException {
        in = new TextLines(
                Files.isRegularFile(file) ? Files.newInputStream(file) : InputStream.nullInputStream(), MAX_LINE_CHARS);
    }

    static void forEach(Path file, Consumer<Line> visitor) throws IOException {
        try (JsonLines lines = new JsonLines(file)) {
            for (Line line = lines.next(); line != null; line = lines.next()) {
                visitor.accept(line);
            }
        }
    }

    /** Null at the end. A title in the first line is passed over. */
    @Nullable
    Line next() throws IOException {
        for (TextLines.Line line = in.next(); line != null; line = in.next()) {
            String text = line.text() == null ? null : stripped(line.text());
            if (text != null && text.isEmpty()) {
                continue;
            }
            boolean title = mayBeTitle && text != null && TITLE.matcher(text).matches();
            mayBeTitle = false;
            if (!title) {
                return new Line(line.number(), text);
            }
        }
        return null;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private static String stripped(String line) {
        int start = 0;
        int end = line.length();
        while (start < end && PADDING.indexOf(line.charAt(start)) >= 0) {
            start++;
        }
        while (start < end && PADDING.indexOf(line.charAt(end - 1)) >= 0) {
            end--;
        }
        return line.substring(start, end);
    }
}

package io.ledgerstamp.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Keeps a part of the manual equal to what the code gives. With {@code -Dmanual.update} the test rewrites that part. */
public final class Golden {
    private Golden() {}

    /** The part lies between the lines {@code <!-- generated: NAME -->} and {@code <!-- end: NAME -->}. */
    public static void assertSection(String page, String name, String expected) {
        Path file = SharedData.projectRoot().resolve(page);
        String opening = "<!-- generated: " + name + " -->\n";
        try {
            String text = Files.readString(file);
            int start = text.indexOf(opening) + opening.length();
            int end = text.indexOf("<!-- end: " + name + " -->");
            assertTrue(text.contains(opening) && end >= start, page + " has no generated part called " + name);
            if (Boolean.getBoolean("manual.update")) {
                Files.writeString(file, text.substring(0, start) + expected + text.substring(end));
            } else {
                assertEquals(expected, text.substring(start, end), page + " is out of date; run with -Dmanual.update");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

package io.ledgerstamp.testing;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.nio.file.Files;
import java.nio.file.Path;

/** The real ledger data and Guardtime's vectors, which lie beside the checkout in {@code ../shared/data}. */
public final class SharedData {
    private SharedData() {}

    /** A file or folder of the data. Without the data the calling test is skipped, or fails if {@code CI} is set. */
    public static Path path(String relative) {
        Path data = projectRoot().resolveSibling("shared").resolve("data");
        if (!Files.isDirectory(data)) {
            String why = "the real test data is not at " + data;
            return System.getenv("CI") == null ? abort(why) : fail(why + ", and CI is set");
        }
        return data.resolve(relative);
    }

    /** The checkout's top folder. */
    public static Path projectRoot() {
        return Path.of(System.getProperty("ledgerstamp.root", ".."))
                .toAbsolutePath()
                .normalize();
    }
}

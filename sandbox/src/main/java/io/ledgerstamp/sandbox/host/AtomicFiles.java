package io.ledgerstamp.sandbox.host;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Writes files so that a reader, or a restart after a crash, sees the old content or the new and never a part. */
public final class AtomicFiles {
    private AtomicFiles() {}

    /** Only one writer at a time may replace a file. */
    public static void replace(Path file, byte[] content) throws IOException {
        Path draft = file.resolveSibling("." + file.getFileName() + ".new");
        Files.write(draft, content, CREATE, TRUNCATE_EXISTING, WRITE, SYNC);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
}

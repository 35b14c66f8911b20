package io.ledgerstamp.cli.frame;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * A command's view of its process. Results go to standard output, and all else to standard error, always in UTF-8 and
 * with control characters escaped. Any thread may call it.
 */
public final class Console {
    private static final String ERASE_LINE = "\r\033[K";

    /** Standard output cannot be written: its reader has gone, or the disk is full. */
    static final class OutputFailure extends RuntimeException {
        OutputFailure(IOException cause) {
            super(cause.getMessage(), cause);
        }
    }

    /** Loaded on first use, because Jackson takes a while to start. */
    private static final class Json {
        static final ObjectMapper MAPPER = new ObjectMapper();

        private Json() {}
    }

    private final InputStream in;
    private final OutputStream out;
    private final PrintStream err;
    private final Map<String, String> environment;
    private final boolean terminal;
    private final Supplier<CompletableFuture<Void>> stop;
    private final Object outputLock = new Object();
    private volatile boolean statusShown;

    /**
     * A console on any streams.
     *
     * @param terminal whether standard error is a terminal
     * @param stop gives the future of {@link #stopRequested}
     */
    public Console(
            InputStream in,
            OutputStream out,
            OutputStream err,
            Map<String, String> environment,
            boolean terminal,
            Supplier<CompletableFuture<Void>> stop) {
        this.in = in;
        this.out = out;
        this.err = new PrintStream(err, true, UTF_8);
        this.environment = environment;
        this.terminal = terminal;
        this.stop = stop;
    }

    /** The console of this process. */
    public static Console system() {
        // Not System.out, which hides write errors.
        return new Console(
                System.in,
                new FileOutputStream(FileDescriptor.out),
                System.err,
                System.getenv(),
                Boolean.getBoolean("ledgerstamp.terminal"),
                StopSignals::catchThem);
    }

    public Map<String, String> environment() {
        return environment;
    }

    /** Opens a file that the user named; {@code -} is standard input. */
    public InputStream open(Path file) throws IOException {
        if (file.toString().equals("-")) {
            return in;
        }
        if (Files.isDirectory(file)) {
            throw new FileSystemException(file.toString(), null, "is a folder, not a file");
        }
        return Files.newInputStream(file);
    }

    /** Writes one line of results. */
    public void result(String line) {
        byte[] bytes = (Text.printable(line) + "\n").getBytes(UTF_8);
        eraseStatus();
        synchronized (outputLock) {
            try {
                out.write(bytes);
                out.flush();
            } catch (IOException e) {
                throw new OutputFailure(e);
            }
        }
    }

    /** Writes one result as a line of JSON: a map, a record or a Jackson tree. */
    public void json(Object value) {
        try {
            result(Json.MAPPER.writeValueAsString(value));
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException(value.getClass() + " cannot be written as JSON", e);
        }
    }

    /** Writes one line that is not a result to standard error. */
    public void note(String line) {
        writeToError(Text.printable(line) + "\n");
    }

    /**
     * Starts a progress display, which shows only on a terminal.
     *
     * @param total the count at the end, or 0 if it is not known
     */
    public Progress progress(String label, long total) {
        return new Progress(label, total, terminal ? this::showStatus : null);
    }

    /**
     * Completes on SIGINT or SIGTERM. From the first call on, these no longer end the process, so the command must
     * finish by itself and its exit code stands. A second signal ends the process at once.
     */
    public CompletableFuture<Void> stopRequested() {
        return stop.get();
    }

    /** Standard output for text of our own that has many lines, such as help. Nothing is escaped. */
    public PrintWriter plainOutput() {
        return new PrintWriter(out, true, UTF_8);
    }

    synchronized void writeToError(String text) {
        eraseStatus();
        err.print(text);
        err.flush();
    }

    private synchronized void showStatus(String status) {
        err.print(ERASE_LINE + Text.printable(status));
        err.flush();
        statusShown = !status.isEmpty();
    }

    private void eraseStatus() {
        if (statusShown) {
            showStatus("");
        }
    }
}

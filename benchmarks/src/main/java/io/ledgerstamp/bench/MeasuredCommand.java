package io.ledgerstamp.bench;

import io.ledgerstamp.cli.Main;
import io.ledgerstamp.cli.frame.Console;
import io.ledgerstamp.cli.frame.Logging;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A {@code ledgerstamp} command in a process of its own, with its start-up. It must succeed, and prints nothing. */
public final class MeasuredCommand {
    private static final String DONE = "done";

    record Cost(Duration cpu, Duration wall, @Nullable Long peakResidentMib) {}

    private MeasuredCommand() {}

    static Cost run(List<String> launcher, Case measured, List<String> words) throws IOException, InterruptedException {
        long start = System.nanoTime();
        try (MeasuredProcess process = new MeasuredProcess(launcher, measured, MeasuredCommand.class, words)) {
            process.awaitLine(DONE);
            MeasuredProcess.Moment end = process.now();
            return new Cost(end.cpu(), Duration.ofNanos(end.nanos() - start), process.peakResidentMib());
        }
    }

    public static void main(String[] arguments) throws IOException {
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        Console console = new Console(
                InputStream.nullInputStream(),
                Files.newOutputStream(ProcessBuilder.Redirect.DISCARD.file().toPath()),
                errors,
                Map.of(),
                false,
                CompletableFuture::new);
        Logging.start(console);
        int status = Main.run(console, Arrays.copyOfRange(arguments, 1, arguments.length));
        if (status == 0) {
            System.out.println(DONE);
            System.in.transferTo(OutputStream.nullOutputStream());
        } else {
            errors.writeTo(System.err);
        }
        System.exit(status);
    }
}

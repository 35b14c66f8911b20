package io.ledgerstamp.cli.frame;

import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.UnreachableException;
import io.ledgerstamp.schemas.RegistryException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.net.http.HttpTimeoutException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;

/** Turns whatever a command throws into one line and an exit code. A crash is never mistaken for a failed check. */
public final class Failures {
    /** What a shell reports for a program that SIGPIPE ended. */
    private static final int BROKEN_PIPE = 141;

    private record Explanation(ExitCode code, String message) {}

    private Failures() {}

    /** Tells the user, and returns the exit status. */
    public static int report(Throwable thrown, Console console, boolean withStackTrace) {
        Throwable failure = unwrap(thrown);
        if (failure instanceof Console.OutputFailure && "Broken pipe".equals(failure.getMessage())) {
            return BROKEN_PIPE;
        }
        Explanation explanation = explain(failure);
        if (!Logging.logIfJson(explanation.message())) {
            console.note("ledgerstamp: " + explanation.message());
        }
        if (withStackTrace) {
            StringWriter trace = new StringWriter();
            failure.printStackTrace(new PrintWriter(trace));
            trace.toString().lines().forEach(line -> console.note(line.replace("\t", "    ")));
        }
        return explanation.code().status();
    }

    /** Names the file and says what is wrong with it. Java's own messages often give only the name. */
    public static String describe(IOException failure) {
        String message = String.valueOf(failure.getMessage());
        if (failure instanceof NoSuchFileException) {
            return message + ": no such file or folder";
        }
        if (failure instanceof AccessDeniedException) {
            return message + ": permission denied";
        }
        if (failure instanceof FileAlreadyExistsException) {
            return message + ": a file of that name is in the way";
        }
        if (failure instanceof NotDirectoryException) {
            return message + ": not a folder";
        }
        return failure.getMessage() == null ? failure.toString() : message;
    }

    private static Explanation explain(Throwable failure) {
        String message = String.valueOf(failure.getMessage());
        if (failure instanceof CommandFailure known) {
            return new Explanation(known.exitCode(), message);
        }
        if (failure instanceof SettingException
                || failure instanceof ConfigException
                || failure instanceof InvalidPathException) {
            return new Explanation(ExitCode.USAGE, message);
        }
        if (failure instanceof RegistryException registry) {
            boolean outage = registry.kind() == RegistryException.Kind.UNAVAILABLE;
            return new Explanation(outage ? ExitCode.INCONCLUSIVE : ExitCode.USAGE, message);
        }
        if (failure instanceof UnreachableException || failure instanceof KafkaException) {
            return new Explanation(ExitCode.INCONCLUSIVE, message);
        }
        if (failure instanceof Console.OutputFailure) {
            return new Explanation(ExitCode.INCONCLUSIVE, "cannot write to standard output: " + message);
        }
        if (failure instanceof IOException io) {
            return new Explanation(isOutage(io) ? ExitCode.INCONCLUSIVE : ExitCode.USAGE, describe(io));
        }
        return new Explanation(ExitCode.INCONCLUSIVE, "unexpected " + failure + " (--verbose shows where)");
    }

    private static boolean isOutage(IOException failure) {
        return failure instanceof ConnectException
                || failure instanceof UnknownHostException
                || failure instanceof SocketTimeoutException
                || failure instanceof HttpTimeoutException;
    }

    private static Throwable unwrap(Throwable failure) {
        boolean wrapper = failure instanceof CompletionException
                || failure instanceof ExecutionException
                || failure instanceof UncheckedIOException;
        Throwable cause = failure.getCause();
        return wrapper && cause != null ? unwrap(cause) : failure;
    }
}

package io.ledgerstamp.cli.frame;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The base of each command. Its {@code footer} holds its examples. */
@Command(sortOptions = false, sortSynopsis = false, descriptionHeading = "%n", footerHeading = "%nExamples:%n")
public abstract class Subcommand implements Callable<Integer> {
    /** The command that the others hang from. */
    public interface Root {
        Console console();
    }

    @Spec
    @SuppressWarnings("NullAway.Init") // Set by picocli.
    private CommandSpec spec;

    /** Does the work. Whatever it throws becomes a one-line error with the exit code that {@link Failures} gives. */
    protected abstract ExitCode run(Console console) throws Exception;

    protected final CommandSpec spec() {
        return spec;
    }

    @Override
    public final Integer call() throws Exception {
        return run(((Root) spec.root().userObject()).console()).status();
    }
}

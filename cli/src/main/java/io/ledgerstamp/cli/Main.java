package io.ledgerstamp.cli;

import io.ledgerstamp.cli.frame.Console;
import io.ledgerstamp.cli.frame.ExitCode;
import io.ledgerstamp.cli.frame.Failures;
import io.ledgerstamp.cli.frame.Logging;
import io.ledgerstamp.cli.frame.Subcommand;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code ledgerstamp} command. */
@Command(
        name = "ledgerstamp",
        description = "Checks XRP Ledger and Xahau transactions, and gives them, or the records of any Kafka topic, "
                + "KSI time stamps.",
        versionProvider = Main.Version.class,
        synopsisSubcommandLabel = "COMMAND",
        descriptionHeading = "%n",
        optionListHeading = "%n",
        commandListHeading = "%nCommands:%n",
        exitCodeListHeading = "%nExit codes:%n",
        exitCodeList = {
            "0:success",
            "1:the check failed: a rejection, a bad signature or an audit finding",
            "2:wrong usage or unreadable input",
            "3:a service could not be reached, or the result is inconclusive"
        },
        footerHeading = "%nExamples:%n",
        footer = {"  ledgerstamp demo", "  ledgerstamp check --help"})
public final class Main implements Subcommand.Root, Callable<Integer> {
    private final Console console;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    @Option(
            names = {"-v", "--verbose"},
            scope = ScopeType.INHERIT,
            description = "Log more, and show stack traces.")
    boolean verbose;

    private Main(Console console) {
        this.console = console;
    }

    public static void main(String[] arguments) {
        Console console = Console.system();
        Logging.start(console);
        System.exit(run(console, arguments));
    }

    /** Runs one command and returns its exit status. */
    public static int run(Console console, String... arguments) {
        if (arguments.length > 0 && arguments[0].equals("help")) {
            return arguments.length == 1 ? run(console, "--help") : run(console, arguments[1], "--help");
        }
        Main main = new Main(console);
        try {
            return main.commandLine(arguments).execute(arguments);
        } catch (RuntimeException | Error failure) {
            return Failures.report(failure, console, main.verbose);
        }
    }

    @Override
    public Console console() {
        return console;
    }

    /** With no command there is only the help to show. */
    @Override
    public Integer call() {
        commandLine().getUsageMessage(CommandLine.Help.Ansi.OFF).lines().forEach(console::note);
        return ExitCode.USAGE.status();
    }

    private CommandLine commandLine(String... arguments) {
        CommandLine root = new CommandLine(this);
        Commands.addTo(root, arguments.length == 0 ? "" : arguments[0]);
        return root.setOut(console.plainOutput())
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpLongOptionsMaxWidth(28)
                .setParameterExceptionHandler((failure, given) -> reportUsage(failure))
                .setExecutionExceptionHandler((failure, command, parsed) -> Failures.report(failure, console, verbose))
                .setExecutionStrategy(parsed -> {
                    if (verbose) {
                        Logging.beVerbose();
                    }
                    return new CommandLine.RunLast().execute(parsed);
                });
    }

    private int reportUsage(ParameterException failure) {
        String hint = "See '" + failure.getCommandLine().getCommandSpec().qualifiedName() + " --help'.";
        if (failure instanceof UnmatchedArgumentException unmatched
                && !unmatched.getSuggestions().isEmpty()) {
            hint = "Did you mean " + unmatched.getSuggestions().get(0) + "? " + hint;
        }
        String message = String.valueOf(failure.getMessage())
                .replaceFirst("^Error: ", "")
                .replaceFirst("^Unmatched arguments? (at|from) index 0", "No such command");
        console.note("ledgerstamp: " + message + (message.endsWith(".") ? " " : ". ") + hint);
        return ExitCode.USAGE.status();
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() throws IOException {
            Properties build = new Properties();
            try (InputStream in = Objects.requireNonNull(Main.class.getResourceAsStream("version.properties"))) {
                build.load(in);
            }
            return new String[] {"ledgerstamp " + build.getProperty("version")};
        }
    }
}

package io.ledgerstamp.cli;

import io.ledgerstamp.cli.evidence.AuditCommand;
import io.ledgerstamp.cli.evidence.ExportCommand;
import io.ledgerstamp.cli.evidence.ExtendCommand;
import io.ledgerstamp.cli.evidence.VerifyCommand;
import io.ledgerstamp.cli.frame.CommandFailure;
import io.ledgerstamp.cli.frame.Console;
import io.ledgerstamp.cli.frame.ExitCode;
import io.ledgerstamp.cli.frame.Subcommand;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Unmatched;

/** The list of commands. */
final class Commands {
    private static final Set<String> NEED_SANDBOX = Set.of("demo", "sandbox");

    private Commands() {}

    /** In the order of the help. */
    static List<Class<? extends Subcommand>> all() {
        return List.of(
                DemoCommand.class,
                SandboxCommand.class,
                DoctorCommand.class,
                RunCommand.class,
                SendCommand.class,
                IngestCommand.class,
                TailCommand.class,
                CheckCommand.class,
                VerifyCommand.class,
                ExtendCommand.class,
                ExportCommand.class,
                AuditCommand.class,
                RebuildCommand.class,
                CompletionCommand.class);
    }

    /** Adds only the wanted command if there is one of that name, because reading them all slows start-up. */
    static void addTo(CommandLine root, String wanted) {
        boolean needsAll = wanted.equals(nameOf(CompletionCommand.class))
                || all().stream().noneMatch(command -> nameOf(command).equals(wanted));
        for (Class<? extends Subcommand> command : all()) {
            String name = nameOf(command);
            if (needsAll || name.equals(wanted)) {
                root.addSubcommand(name, NEED_SANDBOX.contains(name) && !hasSandbox() ? Absent.class : command);
            }
        }
    }

    static String nameOf(Class<?> command) {
        return command.getAnnotation(Command.class).name();
    }

    private static boolean hasSandbox() {
        return Commands.class.getResource("/io/ledgerstamp/sandbox/Sandbox.class") != null;
    }

    @Command(description = "Not in this installation, which leaves out the sandbox.", footerHeading = "")
    static final class Absent extends Subcommand {
        @Unmatched
        List<String> ignored = new ArrayList<>();

        @Override
        protected ExitCode run(Console console) {
            throw CommandFailure.usage("this installation leaves out the sandbox (lib/sandbox), which '" + spec().name()
                    + "' needs. Use the archive, or the image's sandbox target.");
        }
    }
}

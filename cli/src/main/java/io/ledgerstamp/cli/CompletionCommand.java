package io.ledgerstamp.cli;

import io.ledgerstamp.cli.frame.Console;
import io.ledgerstamp.cli.frame.ExitCode;
import io.ledgerstamp.cli.frame.Subcommand;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        name = "completion",
        description = "Print a tab-completion script for bash and zsh.",
        footer = "  source <(ledgerstamp completion)")
final class CompletionCommand extends Subcommand {
    @Override
    protected ExitCode run(Console console) {
        console.plainOutput()
                .println(AutoComplete.bash(spec().root().name(), spec().root().commandLine()));
        return ExitCode.SUCCESS;
    }
}

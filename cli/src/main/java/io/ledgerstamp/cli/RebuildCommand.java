package io.ledgerstamp.cli;

import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.rebuild.Rebuild;
import io.ledgerstamp.app.rebuild.RebuildReport;
import io.ledgerstamp.cli.frame.ConfigOptions;
import io.ledgerstamp.cli.frame.Console;
import io.ledgerstamp.cli.frame.ExitCode;
import io.ledgerstamp.cli.frame.Progress;
import io.ledgerstamp.cli.frame.Subcommand;
import java.io.IOException;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "rebuild",
        description = {
            "Restore lost changelogs from the batch topic and the inputs.",
            "Stop all instances first. It prints what it has restored and what it could not. It leaves a pipeline "
                    + "that is whole alone, and is safe to interrupt and to run again."
        },
        footer = {
            "  ledgerstamp rebuild --config prod.properties --dry-run",
            "  ledgerstamp rebuild --config prod.properties"
        })
final class RebuildCommand extends Subcommand {
    @Mixin
    ConfigOptions config = new ConfigOptions();

    @Option(names = "--dry-run", description = "Say what would be restored, and change nothing.")
    boolean dryRun;

    @Option(names = "--json", description = "Print the report as JSON Lines.")
    boolean json;

    private record Line(String kind, String subject, String message) {}

    private long losses;

    @Override
    protected ExitCode run(Console console) throws IOException {
        Settings settings = config.load(console);
        boolean restored;
        try (Progress progress = console.progress("Rebuilding", 0)) {
            restored = Rebuild.run(
                    settings,
                    dryRun,
                    (kind, subject, message) -> print(console, kind, subject, message),
                    progress::show);
        }
        if (!restored) {
            console.note("The changelogs are whole. There is nothing to rebuild.");
        } else if (dryRun) {
            console.note("This was a dry run. Nothing has been changed.");
        } else {
            console.note((losses == 0 ? "Rebuilt." : "Rebuilt, except for what is marked as not restored.")
                    + " Start the instances.");
        }
        return ExitCode.SUCCESS;
    }

    private void print(Console console, RebuildReport.Kind kind, String subject, String message) {
        String name = kind.name().toLowerCase(Locale.ROOT);
        losses += kind == RebuildReport.Kind.NOT_RESTORED ? 1 : 0;
        if (json) {
            console.json(new Line(name, subject, message));
        } else {
            console.result("%-13s %s: %s".formatted(name.replace('_', ' '), subject, message));
        }
    }
}

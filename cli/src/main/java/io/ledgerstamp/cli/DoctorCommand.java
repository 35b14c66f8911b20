package io.ledgerstamp.cli;

import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.doctor.Diagnosis;
import io.ledgerstamp.app.doctor.Doctor;
import io.ledgerstamp.cli.frame.ConfigOptions;
import io.ledgerstamp.cli.frame.Console;
import io.ledgerstamp.cli.frame.ExitCode;
import io.ledgerstamp.cli.frame.Subcommand;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "doctor",
        description = {
            "Try all that run will need, and print a line for each.",
            "It changes nothing, and instances may be running. It has one random hash stamped by each anchor."
        },
        footer = "  ledgerstamp doctor --config prod.properties")
final class DoctorCommand extends Subcommand {
    @Mixin
    ConfigOptions config = new ConfigOptions();

    @Option(names = "--json", description = "Print JSON Lines, with check, status and message.")
    boolean json;

    private boolean failed;

    @Override
    protected ExitCode run(Console console) {
        // The log would say everything a second time.
        Settings settings = config.load(console, List.of("log.level=off", "log.libraries.level=off"));
        Doctor.examine(settings, diagnosis -> {
            failed |= diagnosis.status() == Diagnosis.Status.FAIL;
            if (json) {
                console.json(diagnosis);
            } else {
                console.result("%-4s  %-9s  %s".formatted(diagnosis.status(), diagnosis.check(), diagnosis.message()));
            }
        });
        return failed ? ExitCode.CHECK_FAILED : ExitCode.SUCCESS;
    }
}

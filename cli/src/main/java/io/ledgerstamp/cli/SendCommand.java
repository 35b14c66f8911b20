package io.ledgerstamp.cli;

import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.xrpl.ingest.Sender;
import io.ledgerstamp.cli.frame.ConfigOptions;
import io.ledgerstamp.cli.frame.Console;
import io.ledgerstamp.cli.frame.ExitCode;
import io.ledgerstamp.cli.frame.Progress;
import io.ledgerstamp.cli.frame.Subcommand;
import io.ledgerstamp.cli.frame.Text;
import io.ledgerstamp.ledger.input.Reading;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "send",
        description = {
            "Write the transactions in the files to the input topic, a record for each.",
            "An unreadable transaction is reported with its file and line, and is sent too, so that it ends as a rejection."
        },
        footer = {
            "  ledgerstamp send --config sandbox-data/ledgerstamp.properties account_tx.json",
            "  ledgerstamp send --config sandbox-data/ledgerstamp.properties --topic orders orders.jsonl"
        })
final class SendCommand extends Subcommand {
    @Mixin
    ConfigOptions config = new ConfigOptions();

    @Mixin
    NetworkOption network = new NetworkOption();

    @Option(
            names = "--topic",
            paramLabel = "TOPIC",
            description =
                    "Write each line that is not blank to this topic instead, as an event in UTF-8. A missing topic is created.")
    @Nullable
    String topic;

    @Option(names = "--json", description = "Print a JSON line for each unreadable item, and last one with the counts.")
    boolean json;

    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description = "A file of transactions or events; - is standard input.")
    List<Path> files = new ArrayList<>();

    private record Unreadable(String file, long line, String reason, String message) {}

    private record Counts(String topic, long sent, long unreadable) {}

    private long unreadable;

    @Override
    protected ExitCode run(Console console) throws IOException {
        Settings settings = config.load(console, network.asSettings());
        InputFiles input = new InputFiles(console, files);
        return topic == null ? sendTransactions(console, settings, input) : sendEvents(console, settings, topic);
    }

    private ExitCode sendTransactions(Console console, Settings settings, InputFiles input) {
        Sender sender = new Sender(settings);
        boolean whole;
        try (sender;
                Progress progress = console.progress("Sending", 0)) {
            whole = input.readAll(sender::sendFile, (file, line, reading) -> {
                progress.add(1);
                if (reading instanceof Reading.Refused refusal) {
                    report(console, file, line, refusal);
                }
            });
            sender.flush();
        } catch (RuntimeException e) {
            noteFailure(console, sender.sent());
            throw e;
        }
        summarize(console, TopicNames.of(settings).raw(), sender.sent(), "which will be rejected");
        return whole ? ExitCode.SUCCESS : ExitCode.USAGE;
    }

    private ExitCode sendEvents(Console console, Settings settings, String name) throws IOException {
        EventLines events = new EventLines(settings, name, console);
        boolean whole = true;
        try (events) {
            for (Path path : files) {
                try (InputStream file = console.open(path)) {
                    if (!events.sendFile(file, (refusal, line) -> report(console, path.toString(), line, refusal))) {
                        console.note(path + ": is empty; it holds no event");
                        whole = false;
                    }
                }
            }
            events.flush();
        } catch (IOException | RuntimeException e) {
            noteFailure(console, events.sent());
            throw e;
        }
        summarize(console, name, events.sent(), "which were left out");
        return whole && unreadable == 0 ? ExitCode.SUCCESS : ExitCode.USAGE;
    }

    private void report(Console console, String file, long line, Reading.Refused refusal) {
        unreadable++;
        if (json) {
            console.json(new Unreadable(file, line, refusal.reason().name(), refusal.message()));
        } else {
            console.note(file + ":" + line + ": " + refusal.reason() + ": " + refusal.message());
        }
    }

    private static void noteFailure(Console console, long sent) {
        console.note("Kafka had acknowledged " + Text.count(sent) + " records before this failure:");
    }

    private void summarize(Console console, String name, long sent, String fateOfUnreadable) {
        if (json) {
            console.json(new Counts(name, sent, unreadable));
        } else {
            console.result("Sent " + Text.count(sent) + (sent == 1 ? " record to " : " records to ") + name
                    + (unreadable == 0 ? "" : "; " + Text.count(unreadable) + " unreadable, " + fateOfUnreadable));
        }
    }
}

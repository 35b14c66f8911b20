package io.ledgerstamp.cli;

import io.ledgerstamp.app.config.LedgerSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.xrpl.analytics.TransactionMapper;
import io.ledgerstamp.cli.frame.ConfigOptions;
import io.ledgerstamp.cli.frame.Console;
import io.ledgerstamp.cli.frame.ExitCode;
import io.ledgerstamp.cli.frame.Progress;
import io.ledgerstamp.cli.frame.Subcommand;
import io.ledgerstamp.cli.frame.Text;
import io.ledgerstamp.internal.InOrder;
import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.input.Reading;
import io.ledgerstamp.ledger.input.TransactionReader;
import io.ledgerstamp.ledger.signing.TransactionChecker;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "check",
        description = {
            "Give the verdict on each transaction in the files, without Kafka.",
            "The files may hold binary, hex, CSV or a node's JSON, gzipped or not. Exits 1 if any item is rejected."
        },
        footer = {
            "  ledgerstamp check account_tx.json",
            "  ledgerstamp check --network xahau --json transactions.jsonl.gz"
        })
final class CheckCommand extends Subcommand {
    @Mixin
    NetworkOption network = new NetworkOption();

    @Option(names = "--json", description = "Print each verdict as a line of JSON, with all that is known.")
    boolean json;

    @Mixin
    ConfigOptions config = new ConfigOptions();

    @Parameters(paramLabel = "FILE", arity = "1..*", description = "A file of transactions; - is standard input.")
    List<Path> files = new ArrayList<>();

    private record Line(boolean accepted, String text) {}

    private long accepted;
    private long rejected;

    @Override
    protected ExitCode run(Console console) {
        Settings settings = config.load(console, network.asSettings());
        InputFiles input = new InputFiles(console, files);
        Definitions definitions = LedgerSettings.definitions(settings);
        TransactionChecker checker = LedgerSettings.checker(settings, definitions);
        TransactionReader reader = new TransactionReader(definitions);
        TransactionMapper mapper = TransactionMapper.of(settings, definitions);
        boolean whole;
        try (Progress progress = console.progress("Checking", 0)) {
            InOrder verdicts = new InOrder();
            whole = input.readAll(
                    (name, file, listener) -> {
                        try {
                            reader.readAll(beforeEachWait(file, verdicts::finish), listener);
                        } finally {
                            verdicts.finish();
                        }
                    },
                    (file, line, reading) -> verdicts.add(
                            reading instanceof Reading.Found found ? sizeOf(found) : 0,
                            () -> lineOf(CheckedItem.of(checker, file, line, reading), mapper),
                            verdict -> {
                                accepted += verdict.accepted() ? 1 : 0;
                                rejected += verdict.accepted() ? 0 : 1;
                                console.result(verdict.text());
                                progress.add(1);
                            }));
        }
        console.note(Text.count(accepted) + " accepted, " + Text.count(rejected) + " rejected, read as "
                + definitions.network().id());
        if (!whole) {
            return ExitCode.USAGE;
        }
        return rejected > 0 ? ExitCode.CHECK_FAILED : ExitCode.SUCCESS;
    }

    private Line lineOf(CheckedItem item, TransactionMapper mapper) {
        return new Line(item.accepted(), json ? item.json(mapper).toString() : item.text(mapper));
    }

    private static long sizeOf(Reading.Found found) {
        byte[] metadata = found.metadata();
        return (long) found.blob().length + (metadata == null ? 0 : metadata.length);
    }

    /** So that a verdict on what came through a pipe is not held back until more comes. */
    private static InputStream beforeEachWait(InputStream file, Runnable action) {
        return new FilterInputStream(file) {
            @Override
            public int read(byte[] into, int from, int length) throws IOException {
                if (mayWait()) {
                    action.run();
                }
                return super.read(into, from, length);
            }

            private boolean mayWait() {
                try {
                    return available() == 0;
                } catch (IOException unknown) {
                    return true;
                }
            }
        };
    }
}

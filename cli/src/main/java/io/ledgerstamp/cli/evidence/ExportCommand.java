package io.ledgerstamp.cli.evidence;

import io.ledgerstamp.app.audit.Export;
import io.ledgerstamp.app.config.LedgerSettings;
import io.ledgerstamp.app.config.Parsers;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.http.RunningInstance;
import io.ledgerstamp.cli.frame.CommandFailure;
import io.ledgerstamp.cli.frame.ConfigOptions;
import io.ledgerstamp.cli.frame.Console;
import io.ledgerstamp.cli.frame.ExitCode;
import io.ledgerstamp.cli.frame.OptionValues;
import io.ledgerstamp.cli.frame.Progress;
import io.ledgerstamp.cli.frame.Subcommand;
import io.ledgerstamp.cli.frame.Text;
import io.ledgerstamp.evidence.internal.folder.ExportFilter;
import io.ledgerstamp.evidence.internal.folder.ExportResult;
import io.ledgerstamp.evidence.internal.folder.FolderTrust;
import io.ledgerstamp.evidence.internal.folder.PairExport;
import io.ledgerstamp.evidence.internal.trust.SandboxMarks;
import io.ledgerstamp.evidence.internal.trust.SignatureVerifier;
import io.ledgerstamp.ledger.AccountId;
import io.ledgerstamp.ledger.Hash256;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code ledgerstamp export}. */
@Command(
        name = "export",
        description = {
            "Write an evidence folder: documents, their signatures, and a note on how to check them.",
            "Without a filter it exports everything; a stamp must meet every filter that is given. It adds to a "
                    + "folder that exists, and never overwrites different evidence.",
            "With --complete it writes a range of one topic as a few files, which also prove that nothing in the range "
                    + "was changed, removed or slipped in."
        },
        footer = {
            "  ledgerstamp export --config prod.properties --out all",
            "  ledgerstamp export --config prod.properties --out q1 \\",
            "      --account rHb9CJAWyB4rj91VRWn96DkukG4bwdtyTh \\",
            "      --since 2026-01-01 --until 2026-04-01",
            "  ledgerstamp export --config prod.properties --topic orders --complete --out whole",
            "  ledgerstamp export --from whole --partition 0 --to-offset 9 --out first-ten"
        })
public final class ExportCommand extends Subcommand {
    @Mixin
    ConfigOptions config = new ConfigOptions();

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "The folder. It is made if need be.")
    Path out = Path.of("");

    @Option(
            names = "--complete",
            description = "Write the --topic's records and batches, with the range widened to whole batches.")
    boolean complete;

    @Option(
            names = "--ers",
            description =
                    "Write each document's RFC 4998 evidence record too, as NAME.ers. One without a KSI signature gets it anyway.")
    boolean evidenceRecords;

    @Option(
            names = "--xpop",
            description =
                    "Write each transaction's proof of acceptance too, as NAME.xpop.json. It needs ingest to have recorded it.")
    boolean xpops;

    @Option(
            names = "--from",
            paramLabel = "DIR",
            description = "Cut the evidence out of this complete folder, with no Kafka.")
    @Nullable
    Path from;

    @Option(
            names = "--allow-absent",
            description = "With --from, give the signatures of records that the folder lacks, instead of failing.")
    boolean allowAbsent;

    @Option(
            names = "--hash",
            split = ",",
            paramLabel = "HEX",
            description = "A transaction's hash, or a document's SHA-256. May be repeated.")
    List<String> hashes = new ArrayList<>();

    @Option(
            names = "--account",
            split = ",",
            paramLabel = "ADDRESS",
            description = "Transactions that this account sent. May be repeated.")
    List<String> accounts = new ArrayList<>();

    @Option(
            names = "--since",
            paramLabel = "TIME",
            description = "Signed at or after this: a date in UTC, or a time such as 2026-01-31T12:00:00Z.")
    @Nullable
    String since;

    @Option(names = "--until", paramLabel = "TIME", description = "Signed before this.")
    @Nullable
    String until;

    @Option(names = "--topic", paramLabel = "TOPIC", description = "Records of this source topic.")
    @Nullable
    String topic;

    @Option(names = "--partition", paramLabel = "N", description = "Records of this partition.")
    @Nullable
    Integer partition;

    @Option(names = "--from-offset", paramLabel = "N", description = "Records at or after this offset.")
    long firstOffset;

    @Option(names = "--to-offset", paramLabel = "N", description = "Records at or before this offset.")
    long lastOffset = Long.MAX_VALUE;

    @Option(names = "--json", description = "Print the counts as a line of JSON.")
    boolean json;

    @Override
    protected ExitCode run(Console console) throws IOException {
        ExportFilter filter = filter();
        if (complete && (topic == null || from != null || !hashes.isEmpty() || !accounts.isEmpty())) {
            throw CommandFailure.usage(
                    "--complete needs --topic, and leaves no record out: it takes no --hash, --account or --from");
        }
        if (complete && evidenceRecords) {
            throw CommandFailure.usage(
                    "a complete folder holds its rounds; cut evidence records out of it with --from and --ers");
        }
        if (xpops && (complete || from != null)) {
            throw CommandFailure.usage(
                    "--xpop reads from Kafka into a folder of pairs: it takes no --complete or --from");
        }
        if (allowAbsent && from == null) {
            throw CommandFailure.usage("--allow-absent needs --from");
        }
        Settings settings = config.load(console);
        ExportResult result;
        try (Progress progress = console.progress("Exporting", 0)) {
            result = from == null
                    ? Export.run(
                            settings,
                            filter,
                            new RunningInstance(settings, console::note)::placesOf,
                            new Export.Form(complete, evidenceRecords, xpops),
                            out,
                            console::note,
                            progress::show)
                    : cut(from, settings, filter, console, progress);
        }
        report(result, console);
        return ExitCode.gravest(result.problems > 0, false, result.doubts > 0);
    }

    /** The settings are not needed, but the trust that they give is used. */
    private ExportResult cut(Path folder, Settings settings, ExportFilter filter, Console console, Progress progress)
            throws IOException {
        ExportResult result = new ExportResult(console::note);
        FolderTrust trust = new TrustOptions()
                .forFolders(settings, List.of(folder), files -> SignatureVerifier.of(files, Optional.empty()));
        PairExport.cut(
                folder,
                new PairExport.Request(out, filter, evidenceRecords, null),
                trust,
                new StandardsOptions().with(Instant.MAX, null, allowAbsent),
                List.of(LedgerSettings.definitions(settings)),
                result,
                progress::show);
        return result;
    }

    private ExportFilter filter() {
        Instant first = since == null ? Instant.MIN : OptionValues.time("--since", since);
        Instant tooLate = until == null ? Instant.MAX : OptionValues.time("--until", until);
        if (!first.isBefore(tooLate)) {
            throw CommandFailure.usage("--until must be later than --since");
        }
        if (firstOffset < 0 || lastOffset < firstOffset) {
            throw CommandFailure.usage("--from-offset must be from 0 to --to-offset");
        }
        if (partition != null && partition < 0) {
            throw CommandFailure.usage("--partition must not be negative");
        }
        return new ExportFilter(
                OptionValues.parseAll("--hash", hashes, Hash256::parse),
                OptionValues.parseAll("--account", accounts, AccountId::parse),
                first,
                tooLate,
                topic == null ? null : OptionValues.parse("--topic", topic, Parsers::kafkaName),
                partition,
                firstOffset,
                lastOffset);
    }

    private void report(ExportResult result, Console console) {
        if (json) {
            Map<String, Object> line = new LinkedHashMap<>();
            line.put("folder", out.toString());
            line.put("stamps", result.stamps);
            line.put("documents", result.documents);
            line.put("extended", result.extended);
            line.put("ksi", result.signatures);
            line.put("rfc3161", result.inRounds);
            line.put("xpops", result.xpops);
            line.put("rejections", result.rejections);
            if (complete) {
                line.put("batches", result.batches);
                line.put("absent", result.absent);
            }
            line.put("gaps", result.gaps);
            line.put("problems", result.problems + result.doubts);
            line.put("sandbox", result.sandbox);
            console.json(line);
        } else {
            console.result("Exported to %s: stamps %s (%s extended), documents %s, rejections %s"
                            .formatted(
                                    out,
                                    Text.count(result.stamps),
                                    Text.count(result.extended),
                                    Text.count(result.documents),
                                    Text.count(result.rejections))
                    + (result.inRounds > 0
                            ? ", with a KSI signature " + Text.count(result.signatures) + ", with a token "
                                    + Text.count(result.inRounds)
                            : "")
                    + (xpops ? ", xPOPs " + Text.count(result.xpops) : "")
                    + (complete ? ", batches " + Text.count(result.batches) : "")
                    + (result.gaps > 0 ? ", gaps " + Text.count(result.gaps) : ""));
        }
        if (result.stamps + result.rejections + result.gaps + result.problems == 0) {
            console.note("Nothing that is stamped so far matches.");
        }
        if (result.absent > 0) {
            console.note("Signed records that are gone from their topic: " + Text.count(result.absent)
                    + ". A folder cannot show why, so verify finds them missing unless it is given --allow-absent.");
        } else if (result.documents < result.stamps) {
            console.note("Signatures whose documents are gone from their topic: "
                    + Text.count(result.stamps - result.documents) + ". stamps.jsonl marks them.");
        }
        if (result.extended < result.signatures) {
            console.note("Stamps that are not extended yet: " + Text.count(result.signatures - result.extended)
                    + ". They rest on a key that the service will retire, and so will age. Run extend on the folder after"
                    + " the next publication.");
        }
        if (result.sandbox) {
            console.note(SandboxMarks.NOTICE);
        }
    }
}

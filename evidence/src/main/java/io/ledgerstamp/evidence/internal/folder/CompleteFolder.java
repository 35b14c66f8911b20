package io.ledgerstamp.evidence.internal.folder;

import static io.ledgerstamp.evidence.internal.folder.EvidenceNames.BATCHES;
import static io.ledgerstamp.evidence.internal.folder.EvidenceNames.RANGES;
import static io.ledgerstamp.evidence.internal.folder.EvidenceNames.RECORDS;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import com.fasterxml.jackson.databind.JsonNode;
import io.ledgerstamp.evidence.Finding;
import io.ledgerstamp.evidence.Finding.Kind;
import io.ledgerstamp.evidence.internal.batch.MalformedBatchException;
import io.ledgerstamp.evidence.internal.batch.Manifest;
import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import io.ledgerstamp.evidence.internal.batch.TopicId;
import io.ledgerstamp.evidence.internal.check.AuditReport;
import io.ledgerstamp.evidence.internal.check.AuditRequest;
import io.ledgerstamp.evidence.internal.check.AuditStandards;
import io.ledgerstamp.evidence.internal.check.AuditedRecords;
import io.ledgerstamp.evidence.internal.check.BatchCatalog;
import io.ledgerstamp.evidence.internal.check.BatchClaim;
import io.ledgerstamp.evidence.internal.check.BatchFault;
import io.ledgerstamp.evidence.internal.check.BatchSelection;
import io.ledgerstamp.evidence.internal.check.Checkpoint;
import io.ledgerstamp.evidence.internal.check.Excerpt;
import io.ledgerstamp.evidence.internal.check.JsonFields;
import io.ledgerstamp.evidence.internal.check.ProgressListener;
import io.ledgerstamp.evidence.internal.check.Scratch;
import io.ledgerstamp.evidence.internal.check.SignatureCheck;
import io.ledgerstamp.evidence.internal.check.Span;
import io.ledgerstamp.evidence.internal.check.StampedDocuments;
import io.ledgerstamp.evidence.internal.check.TopicCheck;
import io.ledgerstamp.evidence.internal.check.TopicSnapshot;
import io.ledgerstamp.evidence.internal.folder.CompleteFormat.RangeLine;
import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.Network;
import io.ledgerstamp.ledger.signing.TransactionChecker;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A folder that holds a range of a topic with its batches. It only reads: {@link TopicCheck} judges, as for Kafka. */
public final class CompleteFolder {
    /** The report, and the sound batches that it rests on, which last as long as the scratch tables. */
    public record Checked(String topic, AuditReport report, BatchCatalog catalog, SignatureCheck signatures) {}

    private static final int MAX_RANGES = 100_000;
    private static final Comparator<BatchClaim> ORDER =
            Comparator.comparingInt(BatchClaim::partition).thenComparingLong(BatchClaim::firstOffset);

    private final Path folder;
    private final List<Definitions> networks;
    private @Nullable BatchClaim previous;

    /** Transactions are read under the given definitions first, and then under each built-in network's. */
    public CompleteFolder(Path folder, List<Definitions> definitions) throws IOException {
        if (!isOne(folder)) {
            throw new FileSystemException(
                    folder.toString(), null, "is not a complete folder, which has " + RECORDS + " and " + BATCHES);
        }
        this.folder = folder;
        this.networks = Stream.concat(
                        definitions.stream(), Arrays.stream(Network.values()).map(Definitions::of))
                .distinct()
                .toList();
    }

    /** One list is enough, so that the loss of another is a finding. A file with a signature beside it is a document. */
    public static boolean isOne(Path folder) {
        return Stream.of(RECORDS, BATCHES, RANGES)
                .anyMatch(name -> Files.exists(folder.resolve(name), NOFOLLOW_LINKS)
                        && !Files.exists(folder.resolve(name + EvidenceNames.SIGNATURE)));
    }

    public Checked check(
            FolderTrust.InFolder trust,
            @Nullable Checkpoint checkpoint,
            AuditStandards standards,
            Scratch scratch,
            Consumer<Finding> listener,
            ProgressListener progress)
            throws IOException {
        List<Finding> damage = new ArrayList<>();
        TopicSnapshot ranges = readRanges(damage);
        String topic = ranges.name();
        if (checkpoint != null && !checkpoint.topic().equals(topic)) {
            throw new FileSystemException(
                    folder.toString(),
                    null,
                    "holds topic " + topic + ", but the checkpoint is for " + checkpoint.topic());
        }
        TopicCheck check = new TopicCheck(
                new AuditRequest(topic, null, checkpoint, false, standards),
                ranges,
                trust.verifier(),
                scratch,
                listener,
                progress);
        Stream.of(RECORDS, BATCHES)
                .filter(name -> !Files.isRegularFile(folder.resolve(name)))
                .forEach(name -> damage.add(damaged(name, 0, "the file is missing")));
        trust.damaged().forEach((file, why) -> damage.add(damaged(String.valueOf(file.getFileName()), 0, why)));
        damage.forEach(check.findings()::addElsewhere);
        trust.notices().forEach(check::notice);
        if (checkpoint == null) {
            check.notice(
                    "Without a checkpoint, nothing shows that the topic has no other partitions or later records.");
        }

        if (!Files.exists(folder.resolve(RANGES), NOFOLLOW_LINKS)) {
            check.notice(
                    "There is no " + RANGES + ", so batches that were lost at either end of a range would not show.");
        }
        JsonLines.forEach(folder.resolve(EvidenceNames.ROUNDS), line -> readRound(line, check));
        previous = null;
        JsonLines.forEach(folder.resolve(BATCHES), line -> {
            readBatch(line, topic, check);
            progress.progress(BATCHES, line.number(), 0);
        });
        try (FolderRecords records = new FolderRecords(folder, check.findings())) {
            check.run(new AuditedRecords.InFolder(ranges, records), documents(records));
            records.finish();
        }
        return new Checked(topic, check.report(Map.of(), Excerpt.EVERYTHING), check.catalog(), check.signatures());
    }

    StampedDocuments documents(FolderRecords records) {
        return new StampedDocuments(networks, TransactionChecker.of(networks.get(0)), records);
    }

    /** Line 0 stands for the whole file. */
    static Finding damaged(String file, long line, String message) {
        return new Finding(Kind.DAMAGED_FILE, file, Finding.NO_PARTITION, line, line, message);
    }

    private static void readRound(JsonLines.Line line, TopicCheck check) {
        RecordPlace place = new RecordPlace(EvidenceNames.ROUNDS, Finding.NO_PARTITION, line.number());
        try {
            check.catalog().rounds().add(place, CompleteFormat.readRound(line.json()), check.selection(BATCHES)::fault);
        } catch (IllegalArgumentException e) {
            check.findings()
                    .addElsewhere(
                            damaged(EvidenceNames.ROUNDS, line.number(), "the line is no round: " + e.getMessage()));
        }
    }

    private void readBatch(JsonLines.Line line, String topic, TopicCheck check) {
        RecordPlace place = new RecordPlace(BATCHES, Finding.NO_PARTITION, line.number());
        BatchSelection selection = check.selection(BATCHES);
        BatchClaim claim;
        try {
            claim = CompleteFormat.readBatch(place, topic, line.json());
        } catch (IllegalArgumentException e) {
            selection.fault(new BatchFault(Kind.UNREADABLE_BATCH, place, null, "is not a batch: " + e.getMessage()));
            return;
        }
        check.catalog().add(claim, selection::fault, () -> {
            if (previous != null && ORDER.compare(previous, claim) >= 0) {
                selection.fault(new BatchFault(Kind.DAMAGED_FILE, place, claim, "does not follow the line before it"));
            }
            previous = claim;
        });
    }

    /** The ranges are not signed, so they only ever demand more. The topic is the one that was signed. */
    private TopicSnapshot readRanges(List<Finding> damage) throws IOException {
        String topic = topicOfFirstBatch().orElse(null);
        Map<Integer, Span> spans = new TreeMap<>();
        try (JsonLines lines = new JsonLines(folder.resolve(RANGES))) {
            for (JsonLines.Line line = lines.next();
                    line != null && spans.size() + damage.size() < MAX_RANGES;
                    line = lines.next()) {
                try {
                    RangeLine range = CompleteFormat.readRange(line.json());
                    topic = topic == null ? range.source().topic() : topic;
                    if (!range.source().topic().equals(topic)
                            || spans.putIfAbsent(range.source().partition(), range.offsets()) != null) {
                        damage.add(damaged(
                                RANGES,
                                line.number(),
                                "the line repeats a partition, or is for another topic than " + topic));
                    }
                } catch (IllegalArgumentException e) {
                    damage.add(damaged(RANGES, line.number(), "the line is no range: " + e.getMessage()));
                }
            }
        }
        if (topic != null
                && spans.isEmpty()
                && damage.isEmpty()
                && Files.exists(folder.resolve(RANGES), NOFOLLOW_LINKS)) {
            damage.add(damaged(RANGES, 0, "the file lists no range"));
        }
        return new TopicSnapshot(topic == null ? "?" : topic, TopicId.NONE, spans);
    }

    /** A damaged name must not make every other batch look foreign, so the batch has to fit its signatures. */
    private Optional<String> topicOfFirstBatch() throws IOException {
        try (JsonLines lines = new JsonLines(folder.resolve(BATCHES))) {
            for (JsonLines.Line line = lines.next(); line != null; line = lines.next()) {
                try {
                    JsonNode json = line.json();
                    String topic = Manifest.parse(JsonFields.hex(json, "manifest"))
                            .position()
                            .topic();
                    return Optional.of(CompleteFormat.readBatch(
                                    new RecordPlace(BATCHES, Finding.NO_PARTITION, line.number()), topic, json)
                            .content()
                            .get()
                            .manifest()
                            .position()
                            .topic());
                } catch (IllegalArgumentException | MalformedBatchException reportedLater) {
                    // The next line may do.
                }
            }
        }
        return Optional.empty();
    }
}

package io.ledgerstamp.app.audit;

import io.ledgerstamp.app.anchor.ksi.ConfiguredTrust;
import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.config.TopicSettings;
import io.ledgerstamp.app.config.TrustSettings;
import io.ledgerstamp.app.kafka.TopicReader;
import io.ledgerstamp.app.xrpl.proof.Acceptance;
import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import io.ledgerstamp.evidence.internal.check.BatchCatalog;
import io.ledgerstamp.evidence.internal.check.ProgressListener;
import io.ledgerstamp.evidence.internal.check.Scratch;
import io.ledgerstamp.evidence.internal.check.SignatureCheck;
import io.ledgerstamp.evidence.internal.check.SourcePartition;
import io.ledgerstamp.evidence.internal.check.TopicSnapshot;
import io.ledgerstamp.evidence.internal.folder.CompleteExport;
import io.ledgerstamp.evidence.internal.folder.ExportFilter;
import io.ledgerstamp.evidence.internal.folder.ExportResult;
import io.ledgerstamp.evidence.internal.folder.ExportSelection;
import io.ledgerstamp.evidence.internal.folder.PairExport;
import io.ledgerstamp.evidence.internal.trust.SigningTerms;
import io.ledgerstamp.evidence.internal.trust.TrustedPublications;
import io.ledgerstamp.ledger.Hash256;
import io.ledgerstamp.schemas.PlainJson;
import io.ledgerstamp.schemas.Rejection;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Exports from Kafka, with read access only. Stamps are rebuilt from the batch topic, so they are the newest form of
 * each signature, and need no stamp records.
 */
public final class Export {
    /**
     * What an evidence folder holds.
     *
     * @param complete one topic's records and batches, in place of a document and a signature for each stamp
     * @param evidenceRecords also for stamps that have a KSI signature
     */
    public record Form(boolean complete, boolean evidenceRecords, boolean xpops) {}

    private Export() {}

    /**
     * Adds to the folder, which is made if need be. What is there already is never replaced by other evidence.
     *
     * @param placesOf tells where a transaction was read, or nothing if that is not known
     */
    public static ExportResult run(
            Settings settings,
            ExportFilter filter,
            Function<Hash256, List<RecordPlace>> placesOf,
            Form form,
            Path out,
            Consumer<String> problems,
            ProgressListener progress)
            throws IOException {
        TopicNames names = TopicNames.of(settings);
        ExportResult result = new ExportResult(problems);
        try (StampedTopics topics = new StampedTopics(settings)) {
            TopicReader reader = topics.reader();
            TopicSnapshot batches = reader.snapshot(names.batches())
                    .orElseThrow(() -> new SettingException(
                            TopicSettings.PREFIX, "there is no topic " + names.batches() + ", so nothing is stamped"));
            try (ConfiguredTrust trust = ConfiguredTrust.fetch(settings);
                    Scratch scratch = new Scratch()) {
                SignatureCheck signatures = new SignatureCheck(trust.verifier(), SigningTerms.ANY);
                BatchCatalog catalog = new BatchCatalog(scratch, signatures);
                ExportSelection selection = new ExportSelection(filter, result);
                Runnable reading = () -> {
                    BatchTopics batchTopics = topics.batches(scratch, progress);
                    ExportSearch search = new ExportSearch(
                            settings,
                            topics,
                            batches,
                            batchTopics.sealedTopic(),
                            trust.publications().map(TrustedPublications::file));
                    selection.read(
                            search.find(filter, placesOf),
                            excerpt -> batchTopics.read(batches, excerpt, selection, catalog));
                    selection.checkChains(catalog, scratch);
                    Optional.ofNullable(filter.topic())
                            .flatMap(reader::snapshot)
                            .ifPresent(topic -> topic.partitions()
                                    .forEach((partition, span) -> selection.checkEnd(
                                            catalog,
                                            new SourcePartition(topic.name(), partition),
                                            reader.open(topic.name(), partition, span))));
                };
                // The folder comes first, so that one that will not do is refused before the long reading.
                if (form.complete()) {
                    CompleteExport export = new CompleteExport(out, filter, trust.publications(), result);
                    reading.run();
                    export.write(catalog, signatures, reader::open, topics.documents(), scratch, progress);
                } else {
                    PairExport export = new PairExport(
                            new PairExport.Request(
                                    out,
                                    filter,
                                    form.evidenceRecords(),
                                    form.xpops()
                                            ? record ->
                                                    topics.proofs().of(record).flatMap(Acceptance::xpop)
                                            : null),
                            trust.publications(),
                            scratch,
                            result);
                    reading.run();
                    export.writePairs(catalog, signatures, reader::open, topics.documents(), progress);
                    if (result.rejections > 0) {
                        addDetails(export, topics, names.rejected(), result);
                    }
                    export.finish(trust.publications());
                }
                topics.notices().forEach(result::note);
                if (trust.publications().isEmpty() && (result.signatures > 0 || result.inRounds == 0)) {
                    result.note(
                            "The signatures were not held against a publications file, and none was written, because"
                                    + " neither ksi.trust nor " + TrustSettings.PUBLICATIONS_URL + " is set.");
                }
                return result;
            }
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    private static void addDetails(PairExport export, StampedTopics topics, String rejected, ExportResult result) {
        try {
            topics.reader()
                    .snapshot(rejected)
                    .ifPresent(topic -> topics.readOutput(
                            topic,
                            Rejection.class,
                            ProgressListener.NONE,
                            (place, key, rejection) -> export.addDetails(PlainJson.toTree(rejection)),
                            (place, why) ->
                                    result.note("skipped offset %d of %s partition %d, which is not a rejection: %s"
                                            .formatted(place.offset(), rejected, place.partition(), why))));
        } catch (SettingException denied) {
            result.note("rejected.jsonl has reason codes but no messages: " + denied.getMessage());
        }
    }
}

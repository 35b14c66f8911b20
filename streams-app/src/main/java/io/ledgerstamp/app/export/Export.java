package io.ledgerstamp.app.export;

import io.ledgerstamp.app.batch.MalformedBatchException;
import io.ledgerstamp.app.config.RegistrySettings;
import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.config.TopicSettings;
import io.ledgerstamp.app.config.TrustSettings;
import io.ledgerstamp.app.history.BatchCatalog;
import io.ledgerstamp.app.history.BatchFault;
import io.ledgerstamp.app.history.Documents;
import io.ledgerstamp.app.history.Scratch;
import io.ledgerstamp.app.history.SignatureCheck;
import io.ledgerstamp.app.history.TopicReader;
import io.ledgerstamp.app.history.TopicReader.Snapshot;
import io.ledgerstamp.app.trust.PolicyName;
import io.ledgerstamp.app.trust.Trust;
import io.ledgerstamp.schemas.Batch;
import io.ledgerstamp.schemas.SchemaRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;

/**
 * Writes an evidence folder. Stamps are rebuilt from the batch topic, so they are the newest form of each signature,
 * and need no stamp records. Only read access is used.
 */
public final class Export {
    private Export() {}

    /** Adds to the folder, which is made if need be. What is there already is never replaced by other evidence. */
    public static ExportResult run(Settings settings, ExportFilter filter, Path out, ExportListener listener)
            throws IOException {
        SchemaRegistry registry = RegistrySettings.client(settings);
        TopicNames names = TopicNames.of(settings);
        Tally tally = new Tally(listener);
        try (TopicReader reader = new TopicReader(settings)) {
            Snapshot batches = reader.snapshot(names.batches())
                    .orElseThrow(() -> new SettingException(
                            TopicSettings.PREFIX, "there is no topic " + names.batches() + ", so nothing is stamped"));
            try (SignatureCheck signatures = new SignatureCheck(settings, List.of());
                    Documents documents = new Documents(settings, registry);
                    Scratch scratch = new Scratch()) {
                EvidenceFolder folder = new EvidenceFolder(out);
                Rejections rejections = new Rejections(folder, scratch, tally);
                Stamps stamps = new Stamps(folder, scratch, filter, tally, TopicSettings.maxRecordBytes(settings));
                if (signatures.publications().isPresent()) {
                    folder.addPublications(
                            signatures.publications().get(),
                            Trust.publisher(
                                    settings.find(TrustSettings.TRUST_CERT).orElse(List.of()),
                                    settings.find(TrustSettings.CONSTRAINT).orElse(List.of())));
                }
                BatchCatalog catalog = new BatchCatalog(scratch, registry, signatures);
                catalog.read(reader, batches, new Wanted(filter, tally));

                stamps.writeDocuments(catalog, reader, documents, rejections);
                stamps.writeSignatures(catalog, signatures.policy() != PolicyName.INTERNAL);
                rejections.addDetails(reader, names.rejected(), registry);
                rejections.write();
                Note.write(folder, signatures.publications(), signatures.sawSandbox());
                return tally.result(signatures.publications().isPresent(), signatures.sawSandbox());
            }
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    private record Wanted(ExportFilter filter, Tally tally) implements BatchCatalog.Observer {
        @Override
        public boolean wantsTopic(String topic) {
            return filter.coversTopic(topic);
        }

        @Override
        public boolean wants(Batch claim) {
            try {
                return filter.mayCover(claim)
                        && BatchCatalog.manifestOf(claim).entries().stream().anyMatch(filter::covers);
            } catch (MalformedBatchException e) {
                // The catalog will report it.
                return true;
            }
        }

        @Override
        public void fault(BatchFault fault) {
            if (fault.kind() == BatchFault.Kind.UNVERIFIED) {
                tally.doubt(fault.describe());
            } else if (fault.kind() != BatchFault.Kind.SIGNED_AGAIN) {
                tally.problem(fault.describe());
            }
        }

        @Override
        public void progress(long done, long total) {
            tally.listener.progress(done, total);
        }
    }
}

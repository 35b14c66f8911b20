package io.ledgerstamp.app.export;

import static io.ledgerstamp.app.export.EvidenceNames.DOCUMENT;
import static io.ledgerstamp.app.export.EvidenceNames.SIGNATURE;
import static io.ledgerstamp.app.export.EvidenceNames.STAMPS;

import io.ledgerstamp.app.batch.ManifestEntry;
import io.ledgerstamp.app.batch.Outcome;
import io.ledgerstamp.app.batch.SignedBatch;
import io.ledgerstamp.app.export.Choices.Choice;
import io.ledgerstamp.app.history.BatchCatalog;
import io.ledgerstamp.app.history.BatchSummary;
import io.ledgerstamp.app.history.Cursor;
import io.ledgerstamp.app.history.Documents;
import io.ledgerstamp.app.history.Scratch;
import io.ledgerstamp.app.history.TopicReader;
import io.ledgerstamp.app.history.TopicReader.Span;
import io.ledgerstamp.ksi.KsiSignature;
import io.ledgerstamp.ledger.Hash256;
import io.ledgerstamp.schemas.PlainJson;
import io.ledgerstamp.schemas.Source;
import io.ledgerstamp.schemas.Stamp;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * The stamps of an export. The documents go first, because only when every record has been seen is it known which
 * stamp of a transaction is the earliest.
 */
final class Stamps {
    private final EvidenceFolder folder;
    private final ExportFilter filter;
    private final Tally tally;
    private final int maxDocumentBytes;
    private final Listing listing;
    private final Choices choices;
    private final Set<Hash256> unseenHashes;
    private long unknownSenders;
    private long candidates;

    Stamps(EvidenceFolder folder, Scratch scratch, ExportFilter filter, Tally tally, int maxDocumentBytes)
            throws IOException {
        this.folder = folder;
        this.filter = filter;
        this.tally = tally;
        this.maxDocumentBytes = maxDocumentBytes;
        this.listing = new Listing(folder, STAMPS, List.of("document_sha256", "signing_time"), scratch);
        this.choices = new Choices(scratch);
        this.unseenHashes = new TreeSet<>(filter.hashes());
    }

    /** Also passes on the refused records that the filter covers. */
    void writeDocuments(BatchCatalog catalog, TopicReader reader, Documents documents, Rejections rejections) {
        for (TopicPartition partition : catalog.partitions()) {
            Span span = reader.snapshot(partition.topic())
                    .map(topic -> topic.span(partition.partition()))
                    .orElse(Span.NONE);
            Cursor records = reader.open(partition.topic(), partition.partition(), span);
            catalog.forEach(partition, batch -> {
                for (ManifestEntry entry : catalog.manifest(batch).entries()) {
                    if (filter.covers(entry)) {
                        take(batch, entry, records, documents, rejections);
                    }
                }
            });
        }
        unseenHashes.forEach(hash -> tally.problem("no stamp was found for " + hash));
        if (unknownSenders > 0) {
            tally.doubt(unknownSenders + " stamped transactions are gone from their topic, so their senders are not "
                    + "known; they are left out");
        }
    }

    /**
     * @param anchored whether batches were verified against a trust anchor
     */
    void writeSignatures(BatchCatalog catalog, boolean anchored) {
        for (TopicPartition partition : catalog.partitions()) {
            catalog.forEach(
                    partition,
                    batch -> catalog.load(batch)
                            .forEachStamp(
                                    filter::covers,
                                    stamp -> choices.get(SignedBatch.nameOf(stamp))
                                            .filter(choice -> choice.isAt(
                                                    batch, stamp.getSource().getOffset()))
                                            .ifPresent(choice -> write(stamp, choice, anchored && batch.verified()))));
        }
        listing.write();
    }

    private void take(
            BatchSummary batch, ManifestEntry entry, Cursor records, Documents documents, Rejections rejections) {
        Source source = new Source(batch.position().topic(), batch.partition(), entry.offset());
        if (entry.outcome() instanceof Outcome.Stamped stamped) {
            ConsumerRecord<byte[], byte[]> record = records.at(entry.offset());
            byte[] document = record == null ? null : documents.find(record.value(), stamped);
            if (record != null && document == null) {
                tally.problem(SignedBatch.nameOf(source) + " does not hold the document that was stamped there");
            }
            if (document == null && !filter.accounts().isEmpty()) {
                unknownSenders++;
            } else if (isFromWantedSender(document, documents)) {
                ExportFilter.hashesOf(entry).forEach(unseenHashes::remove);
                offer(source, batch, stamped, document);
            }
        } else if (entry.outcome() instanceof Outcome.Rejected rejected) {
            ConsumerRecord<byte[], byte[]> record = filter.accounts().isEmpty() ? null : records.at(entry.offset());
            if (isFromWantedSender(record == null ? null : documents.transaction(record.value()), documents)) {
                rejections.add(source, rejected);
            }
        }
    }

    private boolean isFromWantedSender(byte @Nullable [] transaction, Documents documents) {
        return filter.accounts().isEmpty()
                || Optional.ofNullable(transaction)
                        .flatMap(documents::sender)
                        .filter(filter.accounts()::contains)
                        .isPresent();
    }

    private void offer(Source source, BatchSummary batch, Outcome.Stamped stamped, byte @Nullable [] document) {
        byte[] hash = stamped.transactionHash();
        String name =
                hash == null ? SignedBatch.nameOf(source) : Hash256.of(hash).toString();
        String file = EvidenceFolder.fileName(name);
        // A document beside another document's signature would spoil that evidence.
        boolean written = document != null
                && folder.admitsDocument(file + SIGNATURE, stamped.documentHash())
                && folder.add(file + DOCUMENT, document);
        if (!choices.offer(name, new Choice(batch, source.getOffset(), stamped.documentHash(), written))) {
            tally.problem(name + " was stamped with two different documents, of which one is exported; run an audit");
        }
        tally.listener.progress(++candidates, 0);
    }

    private void write(Stamp stamp, Choice choice, boolean proven) {
        String name = EvidenceFolder.fileName(SignedBatch.nameOf(stamp));
        if (!choice.documentFound() && folder.contradicts(name + DOCUMENT, choice.documentHash(), maxDocumentBytes)) {
            tally.problem(folder.path(name + DOCUMENT) + " holds other evidence, and stays as it is");
            return;
        }
        byte[] ours = new byte[stamp.getSignature().remaining()];
        stamp.getSignature().get(ours);
        byte[] kept = folder.addSignature(name + SIGNATURE, ours, proven).orElse(null);
        if (kept == null) {
            tally.problem(folder.path(name + SIGNATURE) + " holds other evidence, and stays as it is");
            return;
        }
        boolean extended = Arrays.equals(kept, ours)
                ? choice.batch().extended()
                : KsiSignature.parseUnverified(kept).publicationRecord().isPresent();
        boolean hasDocument = choice.documentFound() || folder.has(name + DOCUMENT);
        stamp.setSignature(ByteBuffer.wrap(kept));
        listing.put(PlainJson.toTree(stamp).put("name", name).put("document", hasDocument));
        tally.documents += hasDocument ? 1 : 0;
        tally.extended += extended ? 1 : 0;
        tally.listener.progress(++tally.stamps, candidates);
    }
}

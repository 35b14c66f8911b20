package io.ledgerstamp.evidence.internal.folder;

import io.ledgerstamp.evidence.Finding.Kind;
import io.ledgerstamp.evidence.internal.batch.MalformedBatchException;
import io.ledgerstamp.evidence.internal.batch.Manifest;
import io.ledgerstamp.evidence.internal.batch.SourceRecord;
import io.ledgerstamp.evidence.internal.check.AuditStandards;
import io.ledgerstamp.evidence.internal.check.BatchCatalog;
import io.ledgerstamp.evidence.internal.check.BatchClaim;
import io.ledgerstamp.evidence.internal.check.BatchFault;
import io.ledgerstamp.evidence.internal.check.BatchSelection;
import io.ledgerstamp.evidence.internal.check.ChainCheck;
import io.ledgerstamp.evidence.internal.check.Excerpt;
import io.ledgerstamp.evidence.internal.check.Findings;
import io.ledgerstamp.evidence.internal.check.RecordCursor;
import io.ledgerstamp.evidence.internal.check.Scratch;
import io.ledgerstamp.evidence.internal.check.SourcePartition;
import io.ledgerstamp.ledger.Hash256;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Picks an export's batches, and sees to it that none is missing among them. Those next to the range are picked too: only
 * a link to them shows that no batch was removed at its edge. An export by hash claims no range, and needs none of this.
 */
public final class ExportSelection implements BatchSelection {
    /**
     * Where the wanted batches seem to lie.
     *
     * @param chains those that must have a batch there
     * @param cutShort those of them that go on after it
     */
    public record Hint(Excerpt excerpt, Set<SourcePartition> chains, Set<SourcePartition> cutShort) {}

    private static final ChainWindow WHOLE_CHAIN = new ChainWindow();

    private final ExportFilter filter;
    private final ExportResult result;
    private final Map<SourcePartition, ChainWindow> windows = new HashMap<>();
    private final Set<Hash256> listedHashes = new HashSet<>();
    private final long beganMillis = System.currentTimeMillis();
    private long awaitingRounds;
    private boolean surveying;
    private boolean sawAnyBatch;

    public ExportSelection(ExportFilter filter, ExportResult result) {
        this.filter = filter;
        this.result = result;
    }

    /**
     * Runs the reading of the batches with this selection: twice if the edges of a range have to be found first.
     * Everything is read unless the hint proves right.
     */
    public void read(Hint hint, Consumer<Excerpt> reading) {
        if (!hint.excerpt().isEverything()) {
            survey(hint.excerpt(), reading);
            if (bearsOut(hint)) {
                reading.accept(hint.excerpt());
                return;
            }
            windows.clear();
        }
        if (filter.hashes().isEmpty() && filter.hasBounds()) {
            survey(Excerpt.EVERYTHING, reading);
        }
        reading.accept(Excerpt.EVERYTHING);
    }

    private void survey(Excerpt excerpt, Consumer<Excerpt> reading) {
        surveying = true;
        reading.accept(excerpt);
        surveying = false;
    }

    private boolean bearsOut(Hint hint) {
        return filter.hashes().isEmpty()
                ? windows.keySet().containsAll(hint.chains())
                        && windows.values().stream().allMatch(ChainWindow::isUnbroken)
                        && hint.cutShort().stream()
                                .allMatch(source -> windows.getOrDefault(source, WHOLE_CHAIN)
                                        .isClosed())
                : listedHashes.containsAll(filter.hashes());
    }

    @Override
    public boolean wantsTopic(String topic) {
        return filter.coversTopic(topic);
    }

    @Override
    public boolean wants(BatchClaim claim) {
        if (!filter.coversPartition(claim.partition())) {
            return false;
        }
        sawAnyBatch = true;
        SourcePartition source = claim.chain();
        boolean before = filter.liesBefore(claim.lastOffset(), claim.signingTime());
        boolean after = filter.liesAfter(claim.firstOffset(), claim.signingTime());
        long sequence = claim.sequence();
        if (!filter.hashes().isEmpty()) {
            return !before && !after && mayListWantedHash(claim) && !surveying;
        }
        if (surveying) {
            windows.computeIfAbsent(source, unused -> new ChainWindow()).see(sequence, before, after);
            return false;
        }
        ChainWindow window = windows.getOrDefault(source, WHOLE_CHAIN);
        return (sequence >= window.first() && sequence <= window.last()) || (!before && !after);
    }

    @Override
    public void fault(BatchFault fault) {
        if (surveying) {
            return;
        }
        if (fault.kind() == Kind.UNVERIFIED) {
            result.doubt(fault.describe());
        } else if (fault.kind() != Kind.CHAIN_RESTARTED) {
            result.problem(fault.describe());
        }
    }

    @Override
    public void awaitsRound(BatchClaim claim) {
        boolean inRange = filter.coversPartition(claim.partition())
                && filter.overlaps(claim.firstOffset(), claim.lastOffset())
                && !filter.liesAfter(claim.firstOffset(), claim.signingTime());
        awaitingRounds += inRange && !surveying ? 1 : 0;
    }

    /** Reports the holes in the range, and a topic or a partition that was asked for and has no batch. */
    public void checkChains(BatchCatalog catalog, Scratch scratch) {
        if (!sawAnyBatch) {
            result.nothingStampedOf(filter);
        }
        if (awaitingRounds > 0) {
            result.note("Batches that await their round, and so are not stamped yet and not exported: " + awaitingRounds
                    + ".");
        }
        Scratch.Table links = scratch.newTable();
        for (SourcePartition source : filter.hashes().isEmpty() ? catalog.partitions() : Set.<SourcePartition>of()) {
            Findings findings = new Findings(source.topic(), scratch, finding -> {
                if (finding.kind() == Kind.CHAIN_BROKEN && filter.overlaps(finding.offset(), finding.lastOffset())) {
                    result.problem(finding.toString());
                }
            });
            ChainCheck.from(windows.getOrDefault(source, WHOLE_CHAIN).first(), catalog, source, links, findings);
            findings.finish();
        }
    }

    /** Reports a range that goes on past the end of its chain into records that should have been stamped long ago. */
    public void checkEnd(BatchCatalog catalog, SourcePartition source, RecordCursor records) {
        if (!filter.hashes().isEmpty()
                || !filter.coversPartition(source.partition())
                || windows.getOrDefault(source, WHOLE_CHAIN).isClosed()) {
            return;
        }
        LongSummaryStatistics stamped = new LongSummaryStatistics();
        catalog.forEach(source, batch -> stamped.accept(batch.lastOffset() + 1));
        records.seek(Math.max(filter.firstOffset(), stamped.getMax()));
        SourceRecord next = records.peek();
        if (next != null
                && !filter.liesAfter(next.offset(), Instant.ofEpochMilli(next.timestamp()))
                && AuditStandards.USUAL.isOverdue(next.timestamp(), beganMillis)) {
            result.doubt(
                    "%s partition %d has no batch from offset %d on, though that record is overdue: batches were removed, or the application is stopped or behind"
                            .formatted(source.topic(), source.partition(), next.offset()));
        }
    }

    private boolean mayListWantedHash(BatchClaim claim) {
        try {
            List<Hash256> listed = Manifest.parse(claim.manifest()).entries().stream()
                    .filter(filter::covers)
                    .flatMap(ExportFilter::hashesOf)
                    .toList();
            listedHashes.addAll(listed);
            return !listed.isEmpty();
        } catch (MalformedBatchException e) {
            // The catalog will report it.
            return true;
        }
    }
}

package io.ledgerstamp.evidence.internal.check;

import io.ledgerstamp.evidence.Finding.Kind;
import io.ledgerstamp.evidence.internal.batch.ManifestEntry;
import io.ledgerstamp.evidence.internal.batch.Outcome;
import io.ledgerstamp.evidence.internal.batch.RecordDigests;
import io.ledgerstamp.evidence.internal.batch.SourceRecord;
import io.ledgerstamp.evidence.internal.check.Checkpoint.Head;
import io.ledgerstamp.internal.InOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds the records of one partition against the entries of its batches, both in the order of their offsets. Where
 * batches overlap, a record must fit all of them, so that a later batch cannot vouch for a change.
 */
final class RecordCheck {
    /**
     * What holds for all partitions.
     *
     * @param isCopy whether records may have other timestamps than were signed
     * @param began when the audit did: what was overdue by then cannot be in a batch that it has missed
     * @param afterChain what to make of a record that lies after the end of its chain
     */
    record Rules(
            OutcomeCheck outcomes,
            CleanupPolicy cleanup,
            AuditStandards standards,
            boolean isCopy,
            Instant began,
            AfterChain afterChain) {}

    enum AfterChain {
        /** Nothing of the topic is stamped, so the audit as a whole is inconclusive. */
        COUNT,
        /** It may be on its way to a batch, for as long as a signature may take. */
        REPORT_IF_OVERDUE,
        REPORT
    }

    private record Claim(ManifestEntry entry, BatchSummary batch) {}

    /** How a record compares with all that claim it. */
    private record Comparison(
            byte[] keyDigest, OutcomeCheck.@Nullable Fault fault, boolean sameTimestamp, boolean wouldNowPass) {}

    private static final int CLAIM_BYTES = 300;

    private static final String OLD_TOPIC =
            "; for a topic that is older than its stamping, give audit or verify --stamping-began";
    private static final String IN_GAP = "the record lies in a gap, so it was never stamped";

    private final Rules rules;
    private final Findings findings;
    private final AuditCounts counts;
    private final int partition;
    private final RecordCursor records;
    private final CompactionCheck compaction;
    private final LongConsumer progress;
    private final PriorityQueue<Claim> claims =
            new PriorityQueue<>(Comparator.comparingLong(claim -> claim.entry().offset()));
    private final InOrder steps = new InOrder();
    private long auditedUpTo = -1;
    private long lastLost = -1;
    private long offset = -1;
    private long previousOffset = -1;

    RecordCheck(
            Rules rules,
            Findings findings,
            AuditCounts counts,
            int partition,
            RecordCursor records,
            CompactionCheck compaction,
            LongConsumer progress) {
        this.rules = rules;
        this.findings = findings;
        this.counts = counts;
        this.partition = partition;
        this.records = records;
        this.compaction = compaction;
        this.progress = progress;
    }

    /** Leaves out what an earlier audit has covered. A gap at its end is read again, since a record may have come. */
    void resumeAfter(Head earlier) {
        auditedUpTo = earlier.lastOffset();
        records.seek(earlier.lastRecordOffset() + 1);
    }

    /** Takes the next batch in the order of first offsets. */
    void add(BatchSummary batch, List<ManifestEntry> entries) {
        settleUpTo(batch.firstOffset() - 1);
        if (batch.isVerifiedGap() && batch.lastOffset() > auditedUpTo) {
            takeGap(batch);
        }
        for (ManifestEntry entry : entries) {
            if (entry.offset() > auditedUpTo) {
                claims.add(new Claim(entry, batch));
            }
        }
    }

    /**
     * Judges what is left.
     *
     * @param earlier the chain's end at a checkpoint
     * @param originalEnd where the original of a copy ends; no true copy goes further
     */
    void finish(@Nullable Head earlier, long originalEnd) {
        settleUpTo(Long.MAX_VALUE);
        steps.finish();
        long firstCutOff = Math.max(records.span().end(), offset + 1);
        // A copy had nothing to receive for a gap, so only the last record must be reached.
        if (earlier != null && firstCutOff <= earlier.lastRecordOffset()) {
            String message = "the partition ends before the checkpoint's last record";
            findings.add(Kind.MISSING, partition, firstCutOff, earlier.lastRecordOffset(), message);
        }

        for (var record = records.next(); record != null; record = records.next()) {
            if (record.offset() <= lastLost) {
                notCovered(record, IN_GAP);
            } else if (earlier != null && record.offset() <= earlier.lastOffset()) {
                notCovered(record, "no batch lists the record, though the checkpoint lies after it");
            } else if (record.offset() >= originalEnd) {
                notCovered(record, "the copy has a record past the end of the original");
            } else if (rules.afterChain() == AfterChain.REPORT) {
                notCovered(record, "no batch lists the record");
            } else if (rules.afterChain() == AfterChain.REPORT_IF_OVERDUE
                    && rules.standards()
                            .isOverdue(record.timestamp(), rules.began().toEpochMilli())) {
                notCovered(
                        record,
                        "no batch lists the record, though it is overdue: its batch was removed, or the application"
                                + " is stopped or behind" + OLD_TOPIC);
            } else {
                moveTo(record.offset());
                present(record);
                counts.notStampedYet++;
            }
        }
        if (compaction.anyGone()) {
            // The cleaner may have removed a record for one that was written after the audit began.
            records.extendToPresent();
            for (var record = records.next(); record != null; record = records.next()) {
                present(record);
            }
        }
        counts.compacted += compaction.finish(records);
    }

    private void takeGap(BatchSummary gap) {
        // Once the earlier records are out of the way, the gap's end alone tells which ones lie in it.
        reportUnlistedBefore(gap.firstOffset());
        steps.finish();
        lastLost = Math.max(lastLost, gap.lastOffset());
        // No finding about the records on either side may span the gap.
        findings.closeRuns();
        findings.add(Kind.GAP, partition, gap.firstOffset(), gap.lastOffset(), gap.describeGap());
        rules.standards()
                .terms()
                .tooLate(gap.signingTime())
                .ifPresent(why -> findings.add(Kind.SIGNED_LATE, partition, gap.firstOffset(), gap.lastOffset(), why));
    }

    private void reportUnlistedBefore(long end) {
        for (var record = records.peek(); record != null && record.offset() < end; record = records.peek()) {
            SourceRecord unlisted = record;
            steps.then(
                    record.size(),
                    () -> notCovered(unlisted, unlisted.offset() <= lastLost ? IN_GAP : "no batch lists the record"));
            records.next();
        }
    }

    private void settleUpTo(long lastOffset) {
        while (!claims.isEmpty() && claims.element().entry().offset() <= lastOffset) {
            long claimed = claims.element().entry().offset();
            reportUnlistedBefore(claimed);
            SourceRecord record = records.peek();
            List<Claim> taken = takeClaims(claimed);
            if (record != null && record.offset() == claimed) {
                steps.add(record.size() + CLAIM_BYTES, () -> compare(record, taken), comparison -> {
                    moveTo(claimed);
                    judgePresent(comparison);
                    judgeDelay(taken);
                });
                records.next();
            } else {
                Span span = records.span();
                steps.then(CLAIM_BYTES, () -> {
                    moveTo(claimed);
                    judgeAbsent(taken.get(0).entry(), span);
                    judgeDelay(taken);
                });
            }
        }
    }

    /** A batch without a verdict may be anybody's, so it says nothing against a verified one. */
    private List<Claim> takeClaims(long claimed) {
        List<Claim> taken = new ArrayList<>(1);
        boolean anyVerified = false;
        while (!claims.isEmpty() && claims.element().entry().offset() == claimed) {
            Claim claim = claims.remove();
            anyVerified |= claim.batch().verified();
            taken.add(claim);
        }
        if (anyVerified) {
            taken.removeIf(claim -> !claim.batch().verified());
        }
        return taken;
    }

    /** Any thread may call it. */
    private Comparison compare(SourceRecord record, List<Claim> taken) {
        RecordDigests digests = record.digests();
        boolean sameTimestamp = true;
        boolean wouldNowPass = false;
        for (Claim claim : taken) {
            ManifestEntry entry = claim.entry();
            String difference = difference(entry, digests);
            OutcomeCheck.Fault fault = difference == null
                    ? rules.outcomes().check(entry.outcome(), record, digests)
                    : new OutcomeCheck.Fault(Kind.CHANGED, difference);
            if (fault != null) {
                return new Comparison(digests.key(), fault, false, false);
            }
            wouldNowPass |= rules.outcomes().wouldNowPass(entry.outcome(), record);
            sameTimestamp &= entry.timestamp() == Math.max(0, record.timestamp());
        }
        return new Comparison(digests.key(), null, sameTimestamp, wouldNowPass);
    }

    private void judgePresent(Comparison comparison) {
        compaction.present(comparison.keyDigest(), offset);
        counts.wouldNowPass += comparison.wouldNowPass() ? 1 : 0;
        OutcomeCheck.Fault fault = comparison.fault();
        if (fault != null) {
            report(fault.kind(), fault.message());
        } else if (comparison.sameTimestamp() || rules.isCopy()) {
            counts.matched++;
            counts.timestampsDiffer += comparison.sameTimestamp() ? 0 : 1;
        } else {
            report(Kind.CHANGED, "the timestamp is not the one that was signed");
        }
    }

    private static @Nullable String difference(ManifestEntry entry, RecordDigests digests) {
        boolean sameKey = Arrays.equals(entry.keyDigest(), digests.key());
        if (Arrays.equals(entry.contentDigest(), digests.content())) {
            return sameKey ? null : "the key is not what was signed";
        }
        if (!sameKey) {
            return "this is not the record that was signed";
        }
        if (entry.outcome() instanceof Outcome.Stamped stamped && stamped.transactionHash() == null) {
            if (!Arrays.equals(stamped.documentHash(), digests.value())) {
                return "the value is not what was signed";
            }
            return "the headers, or whether the value is null, are not what was signed";
        }
        return "the value or the headers are not what was signed";
    }

    private void judgeAbsent(ManifestEntry entry, Span span) {
        boolean beforeStart = offset < span.start();
        if (rules.standards().allowAbsent()) {
            counts.absent++;
        } else if (offset >= span.end()) {
            report(Kind.MISSING, "the partition ends before the record");
        } else if (beforeStart && rules.cleanup().mayExpire(entry.timestamp())) {
            counts.goneByRetention++;
            counts.goneBySizeAlone += rules.cleanup().isPastRetention(entry.timestamp()) ? 0 : 1;
        } else if (!compaction.gone(entry)) {
            report(
                    Kind.MISSING,
                    beforeStart ? "the record was deleted before its retention ended" : "the record is gone");
        }
    }

    /** The earliest signature is the one that dates the record. */
    private void judgeDelay(List<Claim> taken) {
        Claim earliest = taken.get(0);
        for (Claim claim : taken) {
            if (claim.batch().signingTime().isBefore(earliest.batch().signingTime())) {
                earliest = claim;
            }
        }
        long written = earliest.entry().timestamp();
        Instant signed = earliest.batch().signingTime();
        counts.signingSeconds.accept(signed.getEpochSecond());
        long delay = signed.toEpochMilli() - written;
        AuditStandards standards = rules.standards();
        long maxDelay = standards.maxDelay().toMillis();
        Optional<String> tooLate = standards.terms().tooLate(signed);
        if (tooLate.isPresent()) {
            report(Kind.SIGNED_LATE, tooLate.get());
        } else if (written <= 0 || delay < -maxDelay) {
            counts.undated++;
        } else if (standards.isOverdue(written, signed.toEpochMilli())) {
            report(
                    Kind.SIGNED_LATE,
                    "signed much later than written, so it may have been rewritten in between" + OLD_TOPIC);
        } else if (delay > maxDelay) {
            counts.beforeStamping++;
        }
    }

    private void notCovered(SourceRecord record, String message) {
        moveTo(record.offset());
        present(record);
        report(Kind.NOT_COVERED, message);
    }

    private void present(SourceRecord record) {
        if (rules.cleanup().compacts()) {
            compaction.present(RecordDigests.of(record.key(), null, List.of()).key(), record.offset());
        }
    }

    private void moveTo(long next) {
        previousOffset = offset;
        offset = next;
        progress.accept(next);
    }

    private void report(Kind kind, String message) {
        findings.addRecord(kind, partition, offset, previousOffset, message);
    }
}

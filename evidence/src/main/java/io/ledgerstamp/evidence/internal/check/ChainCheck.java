package io.ledgerstamp.evidence.internal.check;

import io.ledgerstamp.evidence.Finding.Kind;
import io.ledgerstamp.evidence.ProvenRange;
import io.ledgerstamp.evidence.internal.batch.TopicId;
import io.ledgerstamp.evidence.internal.check.Checkpoint.Head;
import io.ledgerstamp.ledger.Hash256;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Checks that the batches of one partition form one chain. Where two claim the same place, the one that was signed
 * first keeps it and the other is reported.
 */
public final class ChainCheck {
    private final Scratch.Table links;
    private final Findings findings;
    private final SourcePartition source;
    private final @Nullable Head earlier;
    private final boolean resumed;
    private @Nullable Span range;
    private long firstSequence;
    private TopicId expectedTopicId;
    private long coveredUpTo = -1;
    private long listedUpTo;
    private final AuditCounts counts;
    private boolean sawEarlierHead;
    private Instant signedUntil;
    private @Nullable BatchSummary first;
    private @Nullable BatchSummary firstCovered;
    private @Nullable BatchSummary head;

    /**
     * @param earlier the chain's end at a checkpoint
     * @param resumed whether the batches before that end were left out
     * @param topicId the present topic's, or zero if it is not known
     */
    ChainCheck(
            Scratch.Table links,
            Findings findings,
            AuditCounts counts,
            SourcePartition source,
            @Nullable Head earlier,
            boolean resumed,
            TopicId topicId) {
        this.links = links;
        this.findings = findings;
        this.counts = counts;
        this.source = source;
        this.earlier = earlier;
        this.resumed = resumed && earlier != null;
        this.expectedTopicId = topicId;
        this.listedUpTo = earlier == null ? -1 : earlier.lastRecordOffset();
        this.signedUntil = earlier == null ? Instant.EPOCH : earlier.signedUntil();
    }

    /**
     * Takes the batches as an excerpt of their chain, which must cover this range. The first may lack its predecessor.
     *
     * @param offsets {@link Span#NONE} for whatever the batches cover
     */
    ChainCheck asExcerpt(Span offsets) {
        range = offsets;
        coveredUpTo = offsets.start() - 1;
        return this;
    }

    void run(BatchCatalog catalog) {
        catalog.forEach(source, this::link);
        catalog.forEach(source, this::judge);
        if (range != null && coveredUpTo < range.end() - 1) {
            findings.add(
                    Kind.CHAIN_BROKEN,
                    source.partition(),
                    coveredUpTo + 1,
                    range.end() - 1,
                    "the last batches of the range are gone");
        }
        if (earlier == null || sawEarlierHead) {
            return;
        }
        if (range != null && first != null && first.firstOffset() > earlier.lastOffset()) {
            findings.add(
                    Kind.CHAIN_BROKEN,
                    source.partition(),
                    earlier.lastOffset() + 1,
                    Math.max(earlier.lastOffset() + 1, first.firstOffset() - 1),
                    "the range begins at batch " + first.sequence() + ", which does not follow the checkpoint's batch "
                            + earlier.sequence());
        } else {
            findings.add(
                    Kind.CHAIN_BROKEN,
                    source.partition(),
                    resumed || coveredUpTo >= earlier.lastOffset() ? earlier.lastOffset() : coveredUpTo + 1,
                    earlier.lastOffset(),
                    "the checkpoint's batch " + earlier.sequence() + " is gone: the chain was cut off or rewritten");
        }
    }

    /** Holds the chain to the topic id of the partitions before it, if any, and returns the id for those after it. */
    @Nullable
    TopicId holdToTopicOf(@Nullable TopicId others) {
        if (first == null) {
            return others;
        }
        if (others != null && !others.equals(first.position().topicId())) {
            report(Kind.CHAIN_RESTARTED, first, "is for another topic of this name than the partitions before it");
        }
        return others == null ? first.position().topicId() : others;
    }

    /** Checks the links of a chain from one sequence number on, for an export. */
    public static void from(
            long firstSequence, BatchCatalog catalog, SourcePartition source, Scratch.Table links, Findings findings) {
        ChainCheck check = new ChainCheck(links, findings, new AuditCounts(), source, null, false, TopicId.NONE);
        check.firstSequence = firstSequence;
        check.run(catalog);
    }

    /** From the first batch to the last, less a gap at the checkpoint. It is proven only if there is no finding. */
    Optional<ProvenRange> covered() {
        return firstCovered == null || head == null
                ? Optional.empty()
                : Optional.of(new ProvenRange(
                        source.topic(),
                        source.partition(),
                        firstCovered.firstOffset(),
                        head.lastOffset(),
                        firstCovered.sequence(),
                        head.sequence()));
    }

    /** The end of the newest chain. */
    Optional<Head> head() {
        return Optional.ofNullable(head)
                .map(last -> new Head(
                        last.sequence(),
                        Hash256.of(last.hash()),
                        last.lastOffset(),
                        lastRecordUpTo(last),
                        signedUntil));
    }

    Optional<BatchSummary> lastBatch() {
        return Optional.ofNullable(head);
    }

    /** A chain that this one replaced may have gone further. */
    private long lastRecordUpTo(BatchSummary last) {
        return last.gap() ? Math.min(listedUpTo, last.firstOffset() - 1) : last.lastOffset();
    }

    private void link(BatchSummary batch) {
        links.put(named(batch.hash()), batch.toBytes());
        BatchSummary rival = find(placeOf(batch));
        if (rival == null || BatchSummary.BEST_FIRST.compare(batch, rival) < 0) {
            links.put(placeOf(batch), batch.toBytes());
        }
    }

    private void judge(BatchSummary batch) {
        boolean isEarlierHead = earlier != null && earlier.is(batch);
        boolean opensExcerpt =
                first == null && range != null && (range.length() == 0 || batch.firstOffset() <= range.start());
        first = first == null ? batch : first;
        // A gap at the checkpoint gives no finding, so nothing else would keep it out of the proven range.
        if (firstCovered == null && !(resumed && isEarlierHead && batch.gap())) {
            firstCovered = batch;
        }
        sawEarlierHead |= isEarlierHead || (opensExcerpt && earlier != null && earlier.isFollowedBy(batch));
        if (!resumed || !isEarlierHead) {
            counts.batches++;
            counts.signedBatches += batch.signed() ? 1 : 0;
            counts.batchesInRounds += batch.inRound() ? 1 : 0;
            if (batch.sequence() == 0) {
                judgeStart(batch);
            } else if (!opensExcerpt && batch.sequence() > firstSequence) {
                judgeLink(batch);
            }
        }
        if (!expectedTopicId.equals(TopicId.NONE)
                && !expectedTopicId.equals(batch.position().topicId())) {
            report(
                    Kind.CHAIN_RESTARTED,
                    batch,
                    "is for an earlier topic of this name, which was deleted and made again; audit a restored topic"
                            + " as a copy");
            expectedTopicId = TopicId.NONE;
        }
        coveredUpTo = Math.max(coveredUpTo, batch.lastOffset());
        listedUpTo = batch.gap() ? listedUpTo : Math.max(listedUpTo, batch.lastOffset());
        if (batch.signingTime().isAfter(signedUntil)) {
            signedUntil = batch.signingTime();
        }
        if (find(after(batch.hash())) == null
                && (head == null || !batch.signingTime().isBefore(head.signingTime()))) {
            head = batch;
        }
    }

    private void judgeStart(BatchSummary batch) {
        if (resumed || !holdsItsPlace(batch) || (range != null && first != null && first.sequence() > 0)) {
            report(Kind.CHAIN_RESTARTED, batch, "starts another chain: the application was reset, or this is forged");
        }
    }

    private void judgeLink(BatchSummary batch) {
        BatchSummary previous = find(named(batch.position().previousHash()));
        if (previous == null) {
            long from = Math.min(
                    batch.firstOffset(),
                    resumed && earlier != null ? Math.max(coveredUpTo, earlier.lastOffset()) + 1 : coveredUpTo + 1);
            findings.add(
                    Kind.CHAIN_BROKEN,
                    source.partition(),
                    from,
                    Math.max(from, batch.firstOffset() - 1),
                    "the batch that batch " + batch.sequence() + " follows is gone");
        } else if (previous.sequence() + 1 != batch.sequence()) {
            report(Kind.CHAIN_BROKEN, batch, "follows batch " + previous.sequence());
        } else if (!previous.position().topicId().equals(batch.position().topicId())) {
            report(Kind.CHAIN_RESTARTED, batch, "is for another topic of this name than the batch before it");
        } else if (batch.firstOffset() <= previous.lastOffset()) {
            report(Kind.CHAIN_BROKEN, batch, "goes back over offsets that its chain had passed");
        } else if (!holdsItsPlace(batch)) {
            report(Kind.CHAIN_BROKEN, batch, "forks the chain: another batch follows the same one");
        }
    }

    private boolean holdsItsPlace(BatchSummary batch) {
        BatchSummary holder = find(placeOf(batch));
        return holder != null && Arrays.equals(holder.hash(), batch.hash());
    }

    private void report(Kind kind, BatchSummary batch, String what) {
        findings.add(
                kind,
                source.partition(),
                batch.firstOffset(),
                batch.lastOffset(),
                "batch " + batch.sequence() + ", signed at " + batch.signingTime() + ", " + what);
    }

    private @Nullable BatchSummary find(ScratchKey key) {
        byte[] stored = links.get(key);
        return stored == null ? null : BatchSummary.fromBytes(stored);
    }

    private ScratchKey placeOf(BatchSummary batch) {
        return batch.sequence() == 0 ? keyOf("first") : after(batch.position().previousHash());
    }

    private ScratchKey named(byte[] manifestHash) {
        return keyOf("named").and(manifestHash);
    }

    private ScratchKey after(byte[] manifestHash) {
        return keyOf("after").and(manifestHash);
    }

    private ScratchKey keyOf(String role) {
        return ScratchKey.of(source.topic()).and(source.partition()).and(role);
    }
}

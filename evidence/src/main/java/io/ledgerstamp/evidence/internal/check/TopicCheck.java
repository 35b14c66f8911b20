package io.ledgerstamp.evidence.internal.check;

import io.ledgerstamp.evidence.Finding;
import io.ledgerstamp.evidence.ProvenRange;
import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import io.ledgerstamp.evidence.internal.batch.TopicId;
import io.ledgerstamp.evidence.internal.check.AuditedRecords.InFolder;
import io.ledgerstamp.evidence.internal.check.AuditedRecords.InKafka;
import io.ledgerstamp.evidence.internal.check.Checkpoint.Head;
import io.ledgerstamp.evidence.internal.check.RecordCheck.AfterChain;
import io.ledgerstamp.evidence.internal.trust.SandboxMarks;
import io.ledgerstamp.evidence.internal.trust.SignatureVerifier;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One audit of a topic, in Kafka or in a folder: every signature, every link of every chain, and every record. The
 * caller fills the {@link #catalog} with what the {@link #selection} wants, and then calls {@link #run} and {@link
 * #report} once each.
 */
public final class TopicCheck {
    private final AuditRequest request;
    private final TopicSnapshot atStart;
    private final ProgressListener progress;
    private final SignatureCheck signatures;
    private final BatchCatalog catalog;
    private final Scratch.Table links;
    private final Scratch.Table keys;
    private final Findings findings;
    private final @Nullable Checkpoint resumeFrom;
    private final Instant began = Instant.now();
    private final AuditCounts counts = new AuditCounts();
    private final List<String> notices = new ArrayList<>();
    private final Map<Integer, Head> heads = new TreeMap<>();
    private final List<RecordPlace> placesOfHeads = new ArrayList<>();
    private final List<ProvenRange> covered = new ArrayList<>();
    private final Set<Integer> withoutChain = new TreeSet<>();
    private @Nullable TopicId signedTopicId;
    private boolean needsAnchor;
    private long offsetsDone;

    /** Takes the audited topic as it stands before any batch is read. Findings come by partition and offset. */
    public TopicCheck(
            AuditRequest request,
            TopicSnapshot atStart,
            SignatureVerifier verifier,
            Scratch scratch,
            Consumer<Finding> listener,
            ProgressListener progress) {
        this.request = request;
        this.atStart = atStart;
        this.progress = progress;
        this.signatures = new SignatureCheck(verifier, request.standards().terms());
        this.catalog = new BatchCatalog(scratch, signatures);
        this.links = scratch.newTable();
        this.keys = scratch.newTable();
        this.findings = new Findings(request.auditedTopic(), scratch, listener);
        Checkpoint earlier = request.checkpoint();
        this.resumeFrom = earlier != null && request.resume() && earlier.isOf(atStart) ? earlier : null;
        catalog.rounds().chain().expect(earlier == null ? Checkpoint.Rounds.NONE : earlier.rounds());
    }

    public BatchCatalog catalog() {
        return catalog;
    }

    public SignatureCheck signatures() {
        return signatures;
    }

    public Instant began() {
        return began;
    }

    /** For what only the source of the records can see. */
    public Findings findings() {
        return findings;
    }

    /** The batches to read. A checkpoint's ends apply only to the topic that is named here. */
    public BatchSelection selection(String batchTopic) {
        Set<Integer> known = atStart.partitions().keySet();
        return new BatchScope(
                request.topic(),
                batchTopic,
                partition -> known.isEmpty() ? partition >= 0 : known.contains(partition),
                resumeFrom,
                findings);
    }

    /** Where the checkpoint says that the wanted batches lie. */
    public Excerpt excerpt() {
        return resumeFrom == null ? Excerpt.EVERYTHING : resumeFrom.resumeWith();
    }

    /**
     * Whether the excerpt has given each of the checkpoint's heads, and only what follows them. If not, that part of the
     * topics cannot tell why, and a new check must read them whole.
     */
    public boolean excerptSuffices() {
        Set<Integer> reached = new HashSet<>();
        Set<Integer> gainsaid = new HashSet<>();
        earlierHeads()
                .forEach((partition, head) ->
                        catalog.forEach(new SourcePartition(request.topic(), partition), batch -> {
                            if (batch.sequence() <= head.sequence()) {
                                (head.is(batch) && batch.verified() ? reached : gainsaid).add(partition);
                            }
                        }));
        return reached.equals(earlierHeads().keySet())
                && gainsaid.isEmpty()
                && !catalog.rounds().chain().lacksExpected();
    }

    /** Adds something that the reader of the report must know. */
    public void notice(String text) {
        notices.add(text);
    }

    /** Those that the topic, a batch or the checkpoint has. */
    public Set<Integer> partitions(TopicSnapshot topic) {
        Set<Integer> partitions = new TreeSet<>(topic.partitions().keySet());
        catalog.partitions().forEach(source -> partitions.add(source.partition()));
        catalog.rounds().partitions().forEach(source -> partitions.add(source.partition()));
        partitions.addAll(earlierHeads().keySet());
        return partitions;
    }

    /** Checks the chains and the records. */
    public void run(AuditedRecords records, StampedDocuments documents) {
        needsAnchor = records instanceof InFolder;
        OutcomeCheck outcomes = new OutcomeCheck(documents);
        RecordCheck.Rules rules = records instanceof InKafka kafka
                ? new RecordCheck.Rules(
                        outcomes,
                        CleanupPolicy.of(kafka.settings(), request.standards().retention(), Clock.systemUTC()),
                        request.standards(),
                        request.copy() != null,
                        began,
                        catalog.partitions().isEmpty() ? AfterChain.COUNT : AfterChain.REPORT_IF_OVERDUE)
                : new RecordCheck.Rules(
                        outcomes, CleanupPolicy.NONE, request.standards(), false, began, AfterChain.REPORT);
        for (int partition : partitions(records.topic())) {
            checkChain(records, partition);
            checkRecords(records, partition, rules);
            findings.finishPartition(partition);
        }
    }

    /** Takes, for the new checkpoint, how far each partition of the batch topic was read and what is left to read. */
    public AuditReport report(Map<Integer, Long> batchTopicEnds, Excerpt unread) {
        // A folder has no headers of rounds to follow.
        Checkpoint.Rounds rounds =
                needsAnchor ? Checkpoint.Rounds.NONE : catalog.rounds().chain().finish(findings);
        findings.finish();
        boolean everWritten = counts.notStampedYet > 0
                || atStart.partitions().values().stream().anyMatch(span -> span.start() > 0);
        boolean nothingToGoBy = catalog.partitions().isEmpty() && (everWritten || batchTopicEnds.isEmpty());
        boolean anchored = signatures.hasTrust();
        if (nothingToGoBy) {
            notices.add("No sound batch of " + request.topic() + " was found: it has not been stamped, or its batches "
                    + "were removed.");
        } else if (!withoutChain.isEmpty()) {
            notices.add("Partitions that have had records, and have no batch: " + withoutChain + ".");
        }
        List<Integer> excerpts = covered.stream()
                .filter(range -> needsAnchor && range.firstSequence() > 0)
                .map(ProvenRange::partition)
                .toList();
        if (!excerpts.isEmpty()) {
            notices.add("Partitions whose range begins after their first batch, so that nothing before it is proven: "
                    + excerpts + ".");
        }
        if (resumeFrom != null) {
            notices.add("What the checkpoint covers was not read again.");
        } else if (request.checkpoint() != null && request.resume()) {
            notices.add(
                    "The checkpoint was written for another copy of the topic, so this one was read from its start.");
        }
        notices.addAll(counts.notices());
        signatures
                .tokenDoubt()
                .ifPresent(why -> notices.add("Some tokens gave no verdict, first those of " + why + "."));
        if (!anchored && (counts.signedBatches > 0 || signatures.tokenDoubt().isEmpty())) {
            notices.add("Signatures were checked only for consistency, which does not show who made them, or when: "
                    + "a forged history would pass. "
                    + (needsAnchor
                            ? "Say whom you trust, for instance with --trust guardtime."
                            : "Set ksi.trust or ksi.publications.url to check that."));
        }
        if (signatures.trustsOnlyTokens() && counts.signedBatches > 0) {
            notices.add("No KSI service is trusted, so only the tokens prove anything here.");
        }
        if (signatures.sawSandbox()) {
            notices.add(SandboxMarks.NOTICE);
        }
        return new AuditReport(
                findings.faults(),
                findings.doubts() == 0 && !nothingToGoBy && (anchored || !needsAnchor),
                counts,
                signatures.policy(),
                signatures.signers(),
                signatures.authorities(),
                List.copyOf(notices),
                covered.stream()
                        .filter(range -> anchored && !findings.hasAnyIn(range.partition()))
                        .toList(),
                new Checkpoint(
                        request.topic(),
                        request.auditedTopic(),
                        atStart.id(),
                        heads,
                        batchTopicEnds,
                        rounds,
                        unread.with(placesOfHeads)));
    }

    private void checkChain(AuditedRecords records, int partition) {
        TopicSnapshot topic = records.topic();
        TopicId presentId = request.copy() == null ? topic.id() : TopicId.NONE;
        ChainCheck chain = new ChainCheck(
                links,
                findings,
                counts,
                new SourcePartition(request.topic(), partition),
                earlierHeads().get(partition),
                resumeFrom != null,
                presentId);
        (records instanceof InFolder ? chain.asExcerpt(topic.span(partition)) : chain).run(catalog);
        if (presentId.equals(TopicId.NONE)) {
            signedTopicId = chain.holdToTopicOf(signedTopicId);
        }
        Head earlier = excerpt().isEverything() ? null : earlierHeads().get(partition);
        catalog.rounds()
                .reportRemoved(
                        new SourcePartition(request.topic(), partition),
                        earlier == null ? 0 : earlier.sequence() + 1,
                        findings);
        chain.lastBatch().ifPresent(batch -> placesOfHeads.addAll(catalog.placesOf(batch)));
        chain.head().ifPresent(head -> heads.put(partition, head));
        chain.covered().ifPresent(covered::add);
        if (chain.head().isEmpty()
                && records instanceof InKafka
                && topic.span(partition).end() > 0) {
            withoutChain.add(partition);
        }
    }

    private void checkRecords(AuditedRecords source, int partition, RecordCheck.Rules rules) {
        TopicSnapshot topic = source.topic();
        Span span = topic.span(partition);
        long total = topic.length();
        RecordCheck records = new RecordCheck(
                rules,
                findings,
                counts,
                partition,
                source.cursors().open(topic.name(), partition),
                new CompactionCheck(keys, findings, rules.cleanup(), partition),
                offset -> progress.progress(topic.name(), offsetsDone + Math.max(0, offset - span.start()), total));
        Head earlier = earlierHeads().get(partition);
        if (resumeFrom != null && earlier != null) {
            records.resumeAfter(earlier);
        }
        catalog.forEach(
                new SourcePartition(request.topic(), partition),
                batch -> records.add(batch, catalog.manifest(batch).entries()));
        Optional<TopicSnapshot> original = source instanceof InKafka kafka ? kafka.original() : Optional.empty();
        records.finish(
                earlier, original.map(there -> there.span(partition).end()).orElse(Long.MAX_VALUE));
        offsetsDone += span.length();
    }

    private Map<Integer, Head> earlierHeads() {
        Checkpoint earlier = request.checkpoint();
        return earlier == null ? Map.of() : earlier.heads();
    }
}

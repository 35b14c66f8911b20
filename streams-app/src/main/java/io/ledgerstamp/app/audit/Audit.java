package io.ledgerstamp.app.audit;

import io.ledgerstamp.app.audit.Checkpoint.Head;
import io.ledgerstamp.app.config.RegistrySettings;
import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.config.TrustSettings;
import io.ledgerstamp.app.config.UnreachableException;
import io.ledgerstamp.app.history.BatchCatalog;
import io.ledgerstamp.app.history.Documents;
import io.ledgerstamp.app.history.Scratch;
import io.ledgerstamp.app.history.SignatureCheck;
import io.ledgerstamp.app.history.TopicReader;
import io.ledgerstamp.app.history.TopicReader.Snapshot;
import io.ledgerstamp.app.history.TopicReader.Span;
import io.ledgerstamp.app.trust.PolicyName;
import io.ledgerstamp.app.trust.SandboxMarks;
import io.ledgerstamp.schemas.SchemaRegistry;
import java.io.IOException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/** One audit: every signature, every link of every chain, and every record. It needs only read access. */
public final class Audit {
    private final AuditRequest request;
    private final AuditListener listener;
    private final TopicReader home;
    private final TopicReader audited;
    private final Scratch.Table links;
    private final Scratch.Table keys;
    private final Findings findings;
    private final Snapshot atStart;
    private final @Nullable Checkpoint resumeFrom;
    private final Tally tally = new Tally();
    private final List<String> notices = new ArrayList<>();
    private final Map<Integer, Head> heads = new TreeMap<>();
    private final Map<Integer, Long> batchTopicEnds = new TreeMap<>();
    private long offsetsDone;

    private Audit(
            AuditRequest request, AuditListener listener, TopicReader home, TopicReader audited, Scratch scratch) {
        this.request = request;
        this.listener = listener;
        this.home = home;
        this.audited = audited;
        this.links = scratch.newTable();
        this.keys = scratch.newTable();
        this.findings = new Findings(request.auditedTopic(), scratch, listener);
        Checkpoint earlier = request.checkpoint();
        this.atStart = audited.snapshot(request.auditedTopic()).orElseGet(this::deletedTopic);
        this.resumeFrom = earlier != null && request.resume() && earlier.isOf(atStart) ? earlier : null;
    }

    /** Throws if a service cannot be reached, so a report always covers all that was there when the audit began. */
    public static AuditReport run(Settings settings, AuditRequest request, AuditListener listener) throws IOException {
        Checkpoint earlier = request.checkpoint();
        if (earlier != null && !earlier.topic().equals(request.topic())) {
            throw new SettingException("the checkpoint is for topic " + earlier.topic() + ", not " + request.topic());
        }
        AuditRequest.Copy copy = request.copy();
        SchemaRegistry registry = RegistrySettings.client(settings);
        try (TopicReader home = new TopicReader(settings);
                TopicReader away = copy == null ? null : new TopicReader(copy.cluster());
                SignatureCheck signatures = new SignatureCheck(settings, request.signers());
                Documents documents = new Documents(settings, registry);
                Scratch scratch = new Scratch()) {
            Audit audit = new Audit(request, listener, home, away == null ? home : away, scratch);
            BatchCatalog catalog = new BatchCatalog(scratch, registry, signatures);
            audit.readBatches(catalog, TopicNames.of(settings).batches());
            audit.checkPartitions(catalog, documents);
            return audit.report(catalog, signatures);
        }
    }

    private void readBatches(BatchCatalog catalog, String batchTopic) {
        Set<Integer> partitions = atStart.partitions().keySet();
        Optional<Snapshot> batches = home.snapshot(batchTopic);
        if (batches.isEmpty()) {
            notices.add("There is no topic " + batchTopic + ". Is topic.prefix right?");
            return;
        }
        batches.get().partitions().forEach((partition, span) -> batchTopicEnds.put(partition, span.end()));
        catalog.read(
                home,
                batches.get(),
                new BatchScope(request.topic(), batchTopic, partitions, resumeFrom, findings, listener));
    }

    /** The records' ends are taken after the batches', so no batch is newer than the records that it is held against. */
    private void checkPartitions(BatchCatalog catalog, Documents documents) {
        Optional<Snapshot> found = audited.snapshot(request.auditedTopic());
        Snapshot topic = found.orElseGet(this::deletedTopic);
        if (!topic.id().equals(atStart.id())) {
            throw new UnreachableException(topic.name() + " was deleted or made anew during the audit");
        }
        Set<Integer> partitions = new TreeSet<>(topic.partitions().keySet());
        catalog.partitions().forEach(source -> partitions.add(source.partition()));
        partitions.addAll(earlierHeads().keySet());
        if (partitions.isEmpty()) {
            throw noSuchTopic();
        }
        Optional<Config> config = found.flatMap(present -> audited.configuration(present.name()));
        if (found.isEmpty()) {
            notices.add("The topic has been deleted.");
        } else if (config.isEmpty()) {
            notices.add("Without the right to describe the topic's settings, absent records could not be held against "
                    + "its retention or its cleanup policy.");
        }
        RecordCheck.Rules rules = new RecordCheck.Rules(
                documents,
                CleanupPolicy.of(config, request.retention(), Clock.systemUTC()),
                request.maxDelay(),
                request.copy() != null);
        Optional<Snapshot> original = request.copy() == null ? Optional.empty() : home.snapshot(request.topic());
        if (original.isPresent() && original.get().id().equals(topic.id())) {
            notices.add("What was read as the copy is the topic that " + request.topic() + " names now, and no other.");
        }
        for (int partition : partitions) {
            checkChain(catalog, partition, request.copy() == null ? topic.id() : Uuid.ZERO_UUID);
            long originalEnd =
                    original.map(there -> there.span(partition).end()).orElse(Long.MAX_VALUE);
            checkRecords(catalog, topic, partition, rules, originalEnd);
            findings.finishPartition(partition);
        }
        findings.finish();
    }

    private void checkChain(BatchCatalog catalog, int partition, Uuid topicId) {
        TopicPartition source = new TopicPartition(request.topic(), partition);
        ChainCheck chain =
                new ChainCheck(links, findings, source, earlierHeads().get(partition), resumeFrom != null, topicId);
        chain.run(catalog);
        tally.batches += chain.batches();
        chain.head().ifPresent(head -> heads.put(partition, head));
    }

    private void checkRecords(
            BatchCatalog catalog, Snapshot topic, int partition, RecordCheck.Rules rules, long originalEnd) {
        Span span = topic.span(partition);
        long total = topic.length();
        RecordCheck records = new RecordCheck(
                rules,
                findings,
                tally,
                partition,
                audited.open(topic.name(), partition, span),
                new CompactionCheck(keys, findings, rules.cleanup(), partition),
                offset -> listener.progress(topic.name(), offsetsDone + Math.max(0, offset - span.start()), total));
        Head earlier = earlierHeads().get(partition);
        if (earlier != null && resumeFrom != null) {
            records.resumeAfter(earlier.lastOffset());
        }
        catalog.forEach(
                new TopicPartition(request.topic(), partition),
                batch -> records.add(batch, catalog.manifest(batch).entries()));
        records.finish(earlier == null ? -1 : earlier.lastOffset(), originalEnd);
        offsetsDone += span.length();
    }

    private AuditReport report(BatchCatalog catalog, SignatureCheck signatures) {
        boolean everWritten = tally.notStampedYet > 0
                || atStart.partitions().values().stream().anyMatch(span -> span.start() > 0);
        boolean nothingToGoBy = catalog.partitions().isEmpty() && (everWritten || batchTopicEnds.isEmpty());
        if (nothingToGoBy) {
            notices.add("No sound batch of " + request.topic() + " was found: it has not been stamped, or its batches "
                    + "were removed.");
        } else if (tally.overdue > 0) {
            notices.add("Records that should have been stamped by now: " + tally.overdue + ". The application is "
                    + "stopped or behind, or the end of a chain was removed, which only a checkpoint can show.");
        }
        if (resumeFrom != null) {
            notices.add("What the checkpoint covers was not read again.");
        } else if (request.checkpoint() != null && request.resume()) {
            notices.add(
                    "The checkpoint was written for another copy of the topic, so this one was read from its start.");
        }
        if (tally.undated > 0) {
            notices.add("Records with no timestamp, or one long after their signing, of which a late signing would not "
                    + "show: " + tally.undated + ".");
        }
        if (tally.timestampsDiffer > 0) {
            notices.add("Records whose timestamps alone differ from the signed ones: " + tally.timestampsDiffer + ".");
        }
        if (signatures.policy() == PolicyName.INTERNAL) {
            notices.add("Signatures were checked only for consistency, which does not show who made them, or when: "
                    + "a forged history would pass. Set " + TrustSettings.PUBLICATIONS_URL + " to check that.");
        }
        if (signatures.sawSandbox()) {
            notices.add(SandboxMarks.NOTICE);
        }
        return new AuditReport(
                findings.faults(),
                findings.doubts() == 0 && !nothingToGoBy,
                tally.counts(),
                tally.signed,
                signatures.policy(),
                signatures.signers(),
                List.copyOf(notices),
                new Checkpoint(request.topic(), request.auditedTopic(), atStart.id(), heads, batchTopicEnds));
    }

    private Map<Integer, Head> earlierHeads() {
        Checkpoint earlier = request.checkpoint();
        return earlier == null ? Map.of() : earlier.heads();
    }

    /** A stamped topic that has gone is audited as one without records. A copy that is not there is a mistake. */
    private Snapshot deletedTopic() {
        if (request.copy() != null) {
            throw noSuchTopic();
        }
        return new Snapshot(request.topic(), Uuid.ZERO_UUID, Map.of());
    }

    private SettingException noSuchTopic() {
        return new SettingException("there is no topic " + request.auditedTopic());
    }
}

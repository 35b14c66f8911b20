package io.ledgerstamp.app.audit;

import io.ledgerstamp.app.anchor.ksi.ConfiguredTrust;
import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.config.UnreachableException;
import io.ledgerstamp.app.kafka.TopicReader;
import io.ledgerstamp.evidence.Finding;
import io.ledgerstamp.evidence.internal.batch.TopicId;
import io.ledgerstamp.evidence.internal.check.AuditReport;
import io.ledgerstamp.evidence.internal.check.AuditRequest;
import io.ledgerstamp.evidence.internal.check.AuditedRecords;
import io.ledgerstamp.evidence.internal.check.Checkpoint;
import io.ledgerstamp.evidence.internal.check.ProgressListener;
import io.ledgerstamp.evidence.internal.check.Scratch;
import io.ledgerstamp.evidence.internal.check.StampedDocuments;
import io.ledgerstamp.evidence.internal.check.TopicCheck;
import io.ledgerstamp.evidence.internal.check.TopicSnapshot;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Audits a topic in Kafka. It only reads: {@link TopicCheck} judges. */
public final class Audit {
    private Audit() {}

    /**
     * Throws if a service cannot be reached, so a report always covers all that was there when the audit began.
     *
     * @param copyCluster the settings that reach the request's copy, if that is on another cluster
     * @param withOutputs whether to hold the stamps and transactions topics against the batches too
     */
    public static AuditReport run(
            Settings settings,
            @Nullable Settings copyCluster,
            AuditRequest request,
            boolean withOutputs,
            Consumer<Finding> listener,
            ProgressListener progress)
            throws IOException {
        Checkpoint earlier = request.checkpoint();
        if (earlier != null && !earlier.topic().equals(request.topic())) {
            throw new SettingException("the checkpoint is for topic " + earlier.topic() + ", not " + request.topic());
        }
        try (StampedTopics home = new StampedTopics(settings);
                TopicReader away = copyCluster == null ? null : new TopicReader(copyCluster);
                ConfiguredTrust trust = ConfiguredTrust.fetch(settings);
                Scratch scratch = new Scratch()) {
            TopicReader audited = away == null ? home.reader() : away;
            TopicSnapshot atStart = audited.snapshot(request.auditedTopic()).orElseGet(() -> deletedTopic(request));
            String batchTopic = TopicNames.of(settings).batches();
            Optional<TopicSnapshot> batches = home.reader().snapshot(batchTopic);
            BatchTopics reading = home.batches(scratch, progress);
            Function<AuditRequest, TopicCheck> withBatches = asked -> {
                TopicCheck filled = new TopicCheck(asked, atStart, trust.verifier(), scratch, listener, progress);
                batches.ifPresentOrElse(
                        found -> reading.read(found, filled.excerpt(), filled.selection(batchTopic), filled.catalog()),
                        () -> filled.notice("There is no topic " + batchTopic + ". Is topic.prefix right?"));
                return filled;
            };
            TopicCheck resumed = withBatches.apply(request);
            TopicCheck check = resumed.excerpt().isEverything() || resumed.excerptSuffices()
                    ? resumed
                    : withBatches.apply(request.withoutExcerpt());
            Map<Integer, Long> batchTopicEnds = new TreeMap<>();
            batches.ifPresent(found ->
                    found.partitions().forEach((partition, span) -> batchTopicEnds.put(partition, span.end())));

            Optional<TopicSnapshot> found = audited.snapshot(request.auditedTopic());
            TopicSnapshot topic = found.orElseGet(() -> deletedTopic(request));
            if (!topic.id().equals(atStart.id())) {
                throw new UnreachableException(topic.name() + " was deleted or made anew during the audit");
            }
            if (check.partitions(topic).isEmpty()) {
                throw noSuchTopic(request);
            }
            Optional<Map<String, String>> config = found.flatMap(present -> audited.configuration(present.name()));
            if (found.isEmpty()) {
                check.notice("The topic has been deleted.");
            } else if (config.isEmpty()) {
                check.notice(
                        "Without the right to describe the topic's settings, absent records could not be held against "
                                + "its retention or its cleanup policy.");
            }
            Optional<TopicSnapshot> original =
                    request.copy() == null ? Optional.empty() : home.reader().snapshot(request.topic());
            if (original.isPresent() && original.get().id().equals(topic.id())) {
                check.notice(
                        "What was read as the copy is the topic that " + request.topic() + " names now, and no other.");
            }
            StampedDocuments documents = home.documents();
            if (withOutputs) {
                new OutputAudit(settings, request, home, audited, documents, check, scratch).run(progress);
            }
            check.run(
                    new AuditedRecords.InKafka(
                            topic,
                            (name, partition) -> audited.open(name, partition, topic.span(partition)),
                            config.orElse(Map.of()),
                            original),
                    documents);
            home.notices().forEach(check::notice);
            return check.report(batchTopicEnds, reading.unread());
        }
    }

    /** A stamped topic that has gone is audited as one without records. A copy that is not there is a mistake. */
    private static TopicSnapshot deletedTopic(AuditRequest request) {
        if (request.copy() != null) {
            throw noSuchTopic(request);
        }
        return new TopicSnapshot(request.topic(), TopicId.NONE, Map.of());
    }

    private static SettingException noSuchTopic(AuditRequest request) {
        return new SettingException("there is no topic " + request.auditedTopic());
    }
}

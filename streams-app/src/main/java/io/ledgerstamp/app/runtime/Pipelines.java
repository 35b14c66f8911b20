package io.ledgerstamp.app.runtime;

import io.ledgerstamp.app.anchor.KsiService;
import io.ledgerstamp.app.config.AnchorSettings;
import io.ledgerstamp.app.config.EventTopics;
import io.ledgerstamp.app.config.IndexSettings;
import io.ledgerstamp.app.config.LedgerSettings;
import io.ledgerstamp.app.config.PipelineSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.config.TopicSettings;
import io.ledgerstamp.app.kafka.Changelogs;
import io.ledgerstamp.app.kafka.Deployment;
import io.ledgerstamp.app.kafka.LostStateException;
import io.ledgerstamp.app.kafka.WriterLock;
import io.ledgerstamp.app.kafka.WriterSchemas;
import io.ledgerstamp.app.kafka.source.SourceWatcher;
import io.ledgerstamp.app.kafka.streams.InputGate;
import io.ledgerstamp.app.stamping.Backlog;
import io.ledgerstamp.app.stamping.EventTasks;
import io.ledgerstamp.app.stamping.PerTopicPipelines;
import io.ledgerstamp.app.stamping.StampingContext;
import io.ledgerstamp.app.stamping.StampingTopology;
import io.ledgerstamp.app.xrpl.LedgerTopology;
import io.ledgerstamp.app.xrpl.index.IndexTopology;
import io.ledgerstamp.app.xrpl.proof.AcceptanceProofs;
import io.ledgerstamp.internal.RateLimit;
import io.ledgerstamp.schemas.Batch;
import io.ledgerstamp.schemas.KeyletChange;
import io.ledgerstamp.schemas.Rejection;
import io.ledgerstamp.schemas.Sealed;
import io.ledgerstamp.schemas.Stamp;
import io.ledgerstamp.schemas.Transaction;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Turns the settings into the pipelines. */
public final class Pipelines implements AutoCloseable {
    private final Deployment deployment;
    private final Settings settings;
    private final TopicNames names;
    private final EventTopics events;
    private final WriterSchemas writerSchemas;
    private final Backlog backlog;
    private final MeterRegistry meters;
    private final AcceptanceProofs proofs;

    public Pipelines(Deployment deployment, WriterSchemas writerSchemas, Backlog backlog, MeterRegistry meters) {
        this.deployment = deployment;
        this.settings = deployment.settings();
        this.names = TopicNames.of(settings);
        this.events = new EventTopics(settings);
        this.writerSchemas = writerSchemas;
        this.backlog = backlog;
        this.meters = meters;
        this.proofs = new AcceptanceProofs(settings, writerSchemas::writerOf);
    }

    /** Checks the settings, without using the network. */
    public static void check(Settings settings) {
        new EventTopics(settings);
        if (settings.get(LedgerSettings.ENABLED)) {
            new LedgerTopology(
                    settings, value -> Optional.empty(), new AcceptanceProofs(settings, value -> Optional.empty()));
        }
    }

    /** Refuses to start from changelogs that have lost what was stored in them, or that the settings contradict. */
    public static void checkState(Deployment deployment) {
        Settings settings = deployment.settings();
        if (settings.get(LedgerSettings.ENABLED)) {
            LedgerTopology.changelogs(deployment).requireWhole();
            if (settings.get(IndexSettings.ENABLED)) {
                IndexTopology.checkPartitions(
                        deployment.admin(), deployment.names().ledgerGroup(), settings);
            }
        }
        if (!new EventTopics(settings).isEmpty()) {
            EventTasks.changelogs(deployment).requireWhole();
            new PerTopicPipelines(deployment).damage().ifPresent(what -> {
                throw new LostStateException(what);
            });
        }
    }

    /**
     * Makes a runner for each pipeline, waiting for the registry if it has to.
     *
     * @param address the host and port at which other instances query this one
     */
    public List<PipelineRunner> runners(
            OutputSchemas schemas, @Nullable KsiService ksi, String address, WriterLock lock) {
        StampingTopology stamping = new StampingTopology(names, stamping(schemas, ksi));
        Map<Pipeline, List<String>> framedTopics = new LinkedHashMap<>();
        if (settings.get(LedgerSettings.ENABLED)) {
            framedTopics.put(ledger(stamping, schemas), List.of(names.raw(), names.state()));
        }
        if (!events.isEmpty()) {
            framedTopics.put(new EventsPipeline(deployment, events, stamping), List.of());
        }
        List<PipelineRunner> runners = new ArrayList<>();
        framedTopics.forEach((pipeline, framed) -> runners.add(new PipelineRunner(
                pipeline,
                new ClientFactory(deployment, address, new Gate(framed, backlog, writerSchemas), meters),
                lock,
                new SourceHealth(new RetentionWatch(deployment, pipeline.name())))));
        return runners;
    }

    @Override
    public void close() {
        proofs.close();
    }

    private Pipeline ledger(StampingTopology stamping, OutputSchemas schemas) {
        LedgerTopology topology = new LedgerTopology(settings, writerSchemas::writerOf, proofs);
        LedgerTopology.Encoders encoders = new LedgerTopology.Encoders(
                schemas.encoder(names.rejected(), Rejection.class),
                settings.get(LedgerSettings.ANALYTICS)
                        ? schemas.encoder(names.transactions(), Transaction.class)
                        : null,
                settings.get(IndexSettings.ENABLED) ? schemas.encoder(names.keylets(), KeyletChange.class) : null);
        Changelogs changelogs = LedgerTopology.changelogs(deployment);
        return new LedgerPipeline(
                names.raw(),
                changelogs,
                new SourceWatcher(deployment, changelogs, List.of(names.raw()), null),
                settings.get(IndexSettings.ENABLED)
                        ? Optional.of(new IndexLag(deployment.admin(), changelogs.group(), meters))
                        : Optional.empty(),
                stores -> topology.build(stamping, encoders, stores));
    }

    private StampingContext stamping(OutputSchemas schemas, @Nullable KsiService ksi) {
        return new StampingContext(
                new StampingContext.Limits(
                        settings.get(PipelineSettings.BATCH_MAX_RECORDS),
                        settings.get(PipelineSettings.BATCH_MAX_WAIT),
                        settings.get(PipelineSettings.LOOKUP_RETENTION),
                        TopicSettings.maxValueBytes(settings)),
                ksi == null
                        ? null
                        : new StampingContext.Ksi(
                                ksi,
                                settings.get(PipelineSettings.BATCHES_ONLY_TOPICS),
                                new RateLimit(settings.get(PipelineSettings.EXTEND_RATE), Duration.ofSeconds(1)),
                                schemas.encoder(names.stamps(), Stamp.class),
                                schemas.encoder(names.batches(), Batch.class)),
                AnchorSettings.uses(settings, AnchorSettings.Kind.RFC3161)
                        ? schemas.encoder(names.sealed(), Sealed.class)
                        : null,
                backlog,
                meters);
    }

    /**
     * Holds the source topics while the backlog is full, and a record until its schema is known.
     *
     * @param framed the topics whose values may be in Confluent's wire format
     */
    private record Gate(List<String> framed, Backlog backlog, WriterSchemas schemas) implements InputGate {
        @Override
        public boolean holdsSources() {
            return backlog.holdsInput();
        }

        @Override
        public @Nullable Future<?> prepare(ConsumerRecord<byte[], byte[]> record) {
            return framed.contains(record.topic()) ? schemas.prepare(record.value(), record.timestamp()) : null;
        }
    }
}

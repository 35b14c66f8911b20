package io.ledgerstamp.app;

import io.ledgerstamp.app.anchor.ksi.ConfiguredTrust;
import io.ledgerstamp.app.anchor.ksi.Gateways;
import io.ledgerstamp.app.anchor.ksi.VerifiedGateways;
import io.ledgerstamp.app.anchor.rfc3161.Authorities;
import io.ledgerstamp.app.anchor.rfc3161.Rounds;
import io.ledgerstamp.app.config.AnchorSettings;
import io.ledgerstamp.app.config.PipelineSettings;
import io.ledgerstamp.app.config.RegistrySettings;
import io.ledgerstamp.app.config.RequiredSettings;
import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.config.ValidatorSettings;
import io.ledgerstamp.app.http.HttpServer;
import io.ledgerstamp.app.kafka.Deployment;
import io.ledgerstamp.app.kafka.Topics;
import io.ledgerstamp.app.kafka.WriterLock;
import io.ledgerstamp.app.kafka.WriterSchemas;
import io.ledgerstamp.app.runtime.InstanceMeters;
import io.ledgerstamp.app.runtime.OutputSchemas;
import io.ledgerstamp.app.runtime.PipelineRunner;
import io.ledgerstamp.app.runtime.Pipelines;
import io.ledgerstamp.app.runtime.Supervisor;
import io.ledgerstamp.app.stamping.Backlog;
import io.ledgerstamp.evidence.internal.timestamp.AuthorityTrust;
import io.ledgerstamp.evidence.internal.trust.SignatureVerifier;
import io.ledgerstamp.internal.FileLocks;
import io.ledgerstamp.ksi.PublicationsFileSource;
import io.ledgerstamp.schemas.Round;
import io.ledgerstamp.schemas.SchemaRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running instance: the pipelines, the anchors' clients and the HTTP server. */
public final class Application implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Application.class);
    private static final Duration GATEWAY_PATIENCE = Duration.ofSeconds(3);

    /** The last opened comes first. */
    private final Deque<AutoCloseable> parts;

    private final URI uri;
    private final InstanceStatus status;

    private Application(Deque<AutoCloseable> parts, URI uri, InstanceStatus status) {
        this.parts = parts;
        this.uri = uri;
        this.status = status;
    }

    public static Application start(Settings settings) {
        return start(settings, new CompletableFuture<>());
    }

    /**
     * Returns once the pipelines are joining their groups. It waits out an outage of the registry, and runs without a
     * gateway. A wrong setting, refused credentials, an unreachable Kafka, a rival deployment or lost changelogs throw, and leave nothing running.
     *
     * @param abort once done, ends the wait for the registry or a rival with a {@link CancellationException}
     */
    public static Application start(Settings settings, CompletableFuture<?> abort) {
        Deque<AutoCloseable> parts = new ArrayDeque<>();
        try {
            return open(settings, abort, parts);
        } catch (RuntimeException e) {
            closeAll(parts);
            throw e;
        }
    }

    /** Where the HTTP API listens. */
    public URI uri() {
        return uri;
    }

    /** What {@code /health/ready} says. */
    public boolean isReady() {
        return status.whyNotReady().isEmpty();
    }

    /** Why a pipeline will not run without help, if one will not. */
    public Optional<String> fatalProblem() {
        return status.fatalProblem();
    }

    /** Why no time-stamp authority gave a token when last asked, if none did. */
    public Optional<String> authorityProblem() {
        return status.rounds()
                .map(rounds -> rounds.status().authorities())
                .filter(all -> all.stream().allMatch(authority -> authority.problem() != null))
                .map(all -> all.get(0).problem());
    }

    /** Stops reading, gives the gateway {@code shutdown.drain} to sign what has been read, commits and stops. */
    @Override
    public synchronized void close() {
        closeAll(parts);
    }

    private static Application open(Settings given, CompletableFuture<?> abort, Deque<AutoCloseable> parts) {
        RequiredSettings.check(given);
        SchemaRegistry registry = RegistrySettings.client(given);
        WriterSchemas writerSchemas = keep(parts, new WriterSchemas(registry));
        Backlog backlog = new Backlog(given.get(PipelineSettings.BACKLOG_MAX_RECORDS));
        PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        parts.push(meters::close);
        Pipelines.check(given);
        Optional<PublicationsFileSource> publications = ConfiguredTrust.publications(given);
        AuthorityTrust trust = AnchorSettings.trust(given);
        Optional<Authorities> authorities = Optional.of(given)
                .filter(all -> AnchorSettings.uses(all, AnchorSettings.Kind.RFC3161))
                .map(Authorities::new);
        Gateways gateways = keep(parts, Gateways.open(given));
        keep(parts, claimStateFolder(given.get(PipelineSettings.STATE_DIR)));
        HttpServer server = keep(parts, HttpServer.bind(given));

        Topics topics = keep(parts, new Topics(given));
        Settings settings = topics.ensureAll();
        Deployment deployment = new Deployment(settings, topics);
        WriterLock lock =
                keep(parts, new WriterLock(deployment, deployment.names().id(), abort));
        Pipelines pipelines = keep(parts, new Pipelines(deployment, writerSchemas, backlog, meters));
        Pipelines.checkState(deployment);
        lock.requireStateForBatches();
        gateways.probe(GATEWAY_PATIENCE);
        Optional<VerifiedGateways> ksi = gateways.verified(publications);
        ksi.ifPresent(
                used -> publications.ifPresentOrElse(
                        PublicationsFileSource::current,
                        () -> LOG.warn(
                                "ksi.publications.url is not set, nor is ksi.trust: signatures are checked only for consistency, and are never extended")));
        OutputSchemas schemas = new OutputSchemas(registry, abort);
        List<PipelineRunner> runners = pipelines.runners(schemas, ksi.orElse(null), server.advertisedAddress(), lock);
        // Before the pipelines, so that it stops after them and can give their last batches a round.
        Optional<Rounds> rounds = authorities.map(named -> keep(
                parts,
                new Rounds(
                        settings,
                        named,
                        schemas.encoder(TopicNames.of(settings).rounds(), Round.class),
                        () -> !lock.isLost())));
        rounds.ifPresent(made -> made.bindTo(meters));

        Supervisor supervisor =
                keep(parts, new Supervisor(runners, backlog, settings.get(PipelineSettings.SHUTDOWN_DRAIN)));
        SignatureVerifier verifier = SignatureVerifier.of(publications.stream().toList(), gateways.extending())
                .withAuthorities(trust)
                .withListPublishers(ValidatorSettings.publishers(settings));
        InstanceStatus status = new InstanceStatus(
                deployment, backlog, writerSchemas, supervisor, gateways, ksi, rounds, verifier, meters);
        parts.push(InstanceMeters.bind(meters, backlog, gateways));
        server.serve(status, settings);
        return new Application(parts, server.uri(), status);
    }

    /** A clash must stop start-up, and not fail a pipeline later. */
    private static Closeable claimStateFolder(Path folder) {
        try {
            return FileLocks.tryLock(
                            Files.isDirectory(folder) ? folder : Files.createDirectories(folder),
                            PipelineSettings.STATE_LOCK)
                    .orElseThrow(() ->
                            new SettingException(PipelineSettings.STATE_DIR, "another instance is using " + folder));
        } catch (IOException e) {
            throw new SettingException(
                    PipelineSettings.STATE_DIR,
                    "cannot write to the folder " + folder + " (" + e.getClass().getSimpleName() + ")");
        }
    }

    private static <T extends AutoCloseable> T keep(Deque<AutoCloseable> parts, T part) {
        parts.push(part);
        return part;
    }

    private static void closeAll(Deque<AutoCloseable> parts) {
        while (!parts.isEmpty()) {
            try {
                parts.pop().close();
            } catch (Exception e) {
                LOG.warn("A part did not stop cleanly", e);
            }
        }
    }
}

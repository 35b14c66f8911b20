package io.ledgerstamp.app;

import io.ledgerstamp.app.config.PipelineSettings;
import io.ledgerstamp.app.config.RegistrySettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.gateway.Gateways;
import io.ledgerstamp.app.http.HttpServer;
import io.ledgerstamp.app.intake.WriterSchemas;
import io.ledgerstamp.app.pipeline.GatewayNotary;
import io.ledgerstamp.app.pipeline.PipelinePlan;
import io.ledgerstamp.app.pipeline.Pipelines;
import io.ledgerstamp.app.pipeline.StateFolder;
import io.ledgerstamp.app.pipeline.Supervisor;
import io.ledgerstamp.app.stamping.Backlog;
import io.ledgerstamp.app.topics.Topics;
import io.ledgerstamp.app.trust.Trust;
import io.ledgerstamp.app.trust.Verifier;
import io.ledgerstamp.ksi.PublicationsFileSource;
import io.ledgerstamp.schemas.SchemaRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running instance: the pipelines, the gateway clients and the HTTP server. */
public final class Application implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Application.class);
    private static final Duration GATEWAY_PATIENCE = Duration.ofSeconds(3);

    /** The last opened comes first. */
    private final Deque<AutoCloseable> parts;

    private final URI uri;
    private final Status status;

    private Application(Deque<AutoCloseable> parts, URI uri, Status status) {
        this.parts = parts;
        this.uri = uri;
        this.status = status;
    }

    public static Application start(Settings settings) {
        return start(settings, new CompletableFuture<>());
    }

    /**
     * Returns once the pipelines are joining their groups. It waits out an outage of the registry, and runs without a
     * gateway. A wrong setting, refused credentials or an unreachable Kafka throw, and leave nothing running.
     *
     * @param abort once done, ends the wait for the registry with a {@link CancellationException}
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
        return status.readiness().isUp();
    }

    /** Why the threads of a pipeline keep dying, if they do. */
    public Optional<String> fatalProblem() {
        return status.fatalProblem();
    }

    /** Stops reading, gives the gateway {@code shutdown.drain} to sign what has been read, commits and stops. */
    @Override
    public synchronized void close() {
        closeAll(parts);
    }

    private static Application open(Settings settings, CompletableFuture<?> abort, Deque<AutoCloseable> parts) {
        SchemaRegistry registry = RegistrySettings.client(settings);
        WriterSchemas writerSchemas = keep(parts, new WriterSchemas(registry));
        Backlog backlog = new Backlog(settings.get(PipelineSettings.BACKLOG_MAX_RECORDS));
        PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        parts.push(meters::close);
        Pipelines pipelines = new Pipelines(settings, writerSchemas, backlog, meters);
        Optional<PublicationsFileSource> publications = Trust.publications(settings);
        Gateways gateways = keep(parts, Gateways.open(settings));
        keep(parts, StateFolder.claim(settings.get(PipelineSettings.STATE_DIR)));
        HttpServer server = keep(parts, HttpServer.bind(settings));

        Topics topics = keep(parts, new Topics(settings));
        pipelines.prepare(topics);
        gateways.probe(GATEWAY_PATIENCE);
        publications.ifPresentOrElse(
                PublicationsFileSource::current,
                () -> LOG.warn("ksi.publications.url is not set: signatures are checked only for consistency, and"
                        + " are never extended"));
        GatewayNotary notary =
                new GatewayNotary(gateways.signing(), gateways.extending().orElse(null), publications.orElse(null));
        List<PipelinePlan> plans = pipelines.plan(registry, abort, notary, server.advertisedAddress());

        Supervisor supervisor =
                keep(parts, new Supervisor(plans, topics, backlog, settings.get(PipelineSettings.SHUTDOWN_DRAIN)));
        Verifier verifier = Verifier.of(publications, gateways.extending());
        Status status = new Status(settings, pipelines, supervisor, gateways, notary, verifier, meters);
        parts.push(Meters.bind(meters, backlog, supervisor, gateways));
        server.serve(status);
        return new Application(parts, server.uri(), status);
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

package io.ledgerstamp.app.runtime;

import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.UnreachableException;
import io.ledgerstamp.app.kafka.LostStateException;
import io.ledgerstamp.app.kafka.WriterLock;
import io.ledgerstamp.app.kafka.query.QueryableClient;
import io.ledgerstamp.app.kafka.source.SourceWatcher;
import io.ledgerstamp.app.kafka.source.Sources;
import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one pipeline's Kafka Streams client running. A client that fails is replaced by a new one, which starts from
 * the last commit. One thread calls {@link #tend} and then {@link #stop}; any thread may call the rest.
 */
public final class PipelineRunner {
    private static final Logger LOG = LoggerFactory.getLogger(PipelineRunner.class);
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(20);

    private record Client(
            QueryableClient pipeline, KafkaStreamsMetrics metrics, int tasks, AtomicReference<Throwable> failure) {}

    private final Pipeline pipeline;
    private final ClientFactory clients;
    private final WriterLock lock;
    private final SourceHealth health;
    private final TopicMeters meters;
    private final Restarts restarts = new Restarts();
    private final AtomicLong failures = new AtomicLong();

    private volatile @Nullable Client client;
    private volatile @Nullable String problem;
    private volatile boolean waiting;
    private volatile @Nullable String kafkaProblem;

    /** Why it must not run, which no restart of the client would change. */
    private volatile @Nullable String forbidden;

    /** The client last stopped. Closing can time out, and until it has ended that client still has the stores open. */
    private @Nullable KafkaStreams stopped;

    PipelineRunner(Pipeline pipeline, ClientFactory clients, WriterLock lock, SourceHealth health) {
        this.pipeline = pipeline;
        this.clients = clients;
        this.lock = lock;
        this.health = health;
        this.meters = new TopicMeters(clients.meters(), this, health);
        meters.show(topics());
    }

    String group() {
        return pipeline.changelogs().group();
    }

    /** The source topics that are named in the settings or have been found. */
    public SortedSet<String> topics() {
        return pipeline.watcher().names();
    }

    public boolean stamps(String topic) {
        return pipeline.watcher().includes(topic);
    }

    public Optional<QueryableClient> pipeline() {
        return Optional.ofNullable(client).map(Client::pipeline);
    }

    /** Kafka's name for the client's state, or "waiting" while there is no client or the topic cannot be read. */
    public String state(String topic) {
        return pipeline()
                .filter(running -> canRead(topic))
                .map(running -> running.streams().state().name().toLowerCase(Locale.ROOT))
                .orElse("waiting");
    }

    public boolean isRunning() {
        return pipeline()
                .filter(running -> running.streams().state() == KafkaStreams.State.RUNNING)
                .isPresent();
    }

    boolean canRead(String topic) {
        SourceWatcher watcher = pipeline.watcher();
        return watcher.latest().topics().containsKey(topic)
                && watcher.troubles().keySet().stream()
                        .noneMatch(partition -> partition.topic().equals(topic));
    }

    /** Whether there is no client because of something that others must do, and which a restart would not hasten. */
    public boolean isWaiting() {
        return waiting;
    }

    /** Why it will not run without help: it is forbidden to, or its threads die each time that they are started. */
    public Optional<String> fatalProblem() {
        return Optional.ofNullable(forbidden)
                .or(() -> restarts.keepsFailing() ? Optional.ofNullable(problem) : Optional.empty());
    }

    public List<String> problems() {
        Set<String> problems = new LinkedHashSet<>();
        fatalProblem()
                .or(() -> Optional.ofNullable(kafkaProblem))
                .or(() -> isRunning() ? Optional.empty() : Optional.ofNullable(problem))
                .ifPresent(problems::add);
        problems.addAll(health.problems());
        problems.addAll(new TreeSet<>(pipeline.watcher().troubles().values()));
        return List.copyOf(problems);
    }

    /** Whether Kafka answered when last asked. A client goes on calling itself running while every broker is down. */
    boolean reachesKafka() {
        return kafkaProblem == null;
    }

    /** How often its client has failed. */
    long failures() {
        return failures.get();
    }

    /** The source topic's offsets that the group had not committed when last asked. */
    public long lag(String topic) {
        return health.of(topic).unread().lag();
    }

    /** Starts, restarts or adapts the client, as needed. It may wait for Kafka. */
    void tend() {
        long now = System.nanoTime();
        try {
            tend(now);
        } catch (LostStateException e) {
            forbid(String.valueOf(e.getMessage()));
        } catch (UnreachableException | SettingException e) {
            if (!Objects.equals(kafkaProblem, e.getMessage())) {
                LOG.warn("The pipeline of {} waits: {}", pipeline.name(), e.getMessage());
            }
            kafkaProblem = e.getMessage();
        } catch (RuntimeException | LinkageError e) {
            // A native library that does not load must fail liveness, not end this thread unseen.
            failed(e, now);
        }
    }

    private void tend(long now) {
        Client current = client;
        if (current != null && current.failure().get() != null) {
            failed(current.failure().get(), now);
            stop();
            return;
        }
        if (isRunning()) {
            restarts.running(now);
        } else {
            restarts.notYetRunning(now);
        }
        if (lock.isLost()) {
            stop();
            forbid(lock.refusal());
            return;
        }
        if (!pipeline.watcher().isDue()) {
            return;
        }
        Sources sources = pipeline.watcher().look();
        meters.show(topics());
        health.update(sources, now);
        pipeline.updateMeters();
        if (current != null
                && pipeline.tasks(sources)
                        .filter(tasks -> tasks != current.tasks())
                        .isPresent()) {
            LOG.info("Topic {} has another number of partitions; its pipeline starts again", pipeline.taskTopic());
            stop();
        }
        if (client == null && restarts.isDue(now)) {
            start(sources);
        }
        forbidden = null;
        if (kafkaProblem != null) {
            LOG.info("The pipeline of {} reaches Kafka again", pipeline.name());
            kafkaProblem = null;
        }
    }

    void stop() {
        Client current = client;
        if (current != null) {
            client = null;
            stopped = current.pipeline().streams();
            current.metrics().close();
            stopped.close(CloseOptions.timeout(CLOSE_TIMEOUT).withGroupMembershipOperation(clients.onClose()));
        }
    }

    private void start(Sources sources) {
        if (stopped != null && !stopped.state().hasCompletedShutdown()) {
            report("The pipeline of " + pipeline.name() + " waits for its earlier threads to end");
            return;
        }
        stopped = null;
        Optional<String> obstacle = pipeline.prepare(sources);
        waiting = obstacle.isPresent();
        if (obstacle.isPresent()) {
            report(obstacle.get());
            return;
        }
        int tasks = pipeline.tasks(sources).orElseThrow();
        QueryableClient created = clients.create(pipeline, tasks);
        KafkaStreams streams = created.streams();
        AtomicReference<Throwable> failure = new AtomicReference<>();
        streams.setUncaughtExceptionHandler(thrown -> {
            failure.compareAndSet(null, thrown);
            return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
        KafkaStreamsMetrics metrics = new KafkaStreamsMetrics(streams);
        problem = restarts.keepsFailing() ? problem : null;
        client = new Client(created, metrics, tasks, failure);
        try {
            streams.start();
            metrics.bindTo(clients.meters());
        } catch (RuntimeException | LinkageError e) {
            failure.compareAndSet(null, e);
        }
    }

    private void forbid(String why) {
        if (forbidden == null) {
            LOG.error("The pipeline of {} stops: {}", pipeline.name(), why);
        }
        forbidden = why;
        waiting = false;
        stop();
    }

    private void failed(Throwable failure, long now) {
        List<Throwable> causes = Stream.iterate(failure, cause -> cause != null, Throwable::getCause)
                .limit(10)
                .toList();
        boolean outage = causes.stream()
                .anyMatch(cause -> cause instanceof RetriableException || cause instanceof MissingSourceTopicException);
        restarts.failed(now, outage);
        failures.incrementAndGet();
        problem = "the pipeline of " + pipeline.name() + " failed: "
                + causes.get(causes.size() - 1).getMessage();
        if (outage) {
            LOG.warn("Starting again, as {}", problem);
        } else {
            LOG.error("Starting again, as {}", problem, failure);
        }
    }

    private void report(String current) {
        if (!current.equals(problem) && !health.problems().contains(current)) {
            LOG.warn("{}", current);
        }
        problem = current;
    }
}

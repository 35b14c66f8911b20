package io.ledgerstamp.bench;

import io.ledgerstamp.app.config.KafkaClients;
import io.ledgerstamp.app.config.PipelineSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.config.TopicSettings;
import io.ledgerstamp.app.topics.Topics;
import io.ledgerstamp.sandbox.Sandbox;
import io.ledgerstamp.sandbox.gateway.Faults;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.Node;

/** One case with Kafka. The clock runs from when the measured records can be read until their last output can. */
final class TopologyRun implements AutoCloseable {
    private static final int LIVE_RATE = 1_000;
    private static final int LIVE_SECONDS = 20;
    private static final Duration SLOW_GATEWAY = Duration.ofSeconds(2);

    private final Case measured;
    private final Workload workload;
    private final Settings settings;
    private final List<String> arguments = new ArrayList<>();
    private final Admin admin;
    private final Feeder feeder;
    private final Outputs outputs;

    TopologyRun(Case measured, Sandbox sandbox, Workload workload) throws Exception {
        this.measured = measured;
        this.workload = workload;
        Map<String, String> values = new HashMap<>(sandbox.settings());
        values.putAll(measured.settings());
        settings = Settings.of(values);
        arguments.addAll(List.of(measured.name(), sandbox.settingsFile().toString()));
        measured.settings().forEach((name, value) -> arguments.add(name + "=" + value));
        if (measured == Case.STAMP_SLOW_GATEWAY) {
            sandbox.gateway().setFaults(Faults.none().delay(SLOW_GATEWAY));
        }

        admin = Admin.create(KafkaClients.admin(settings));
        if (measured.readsEvents()) {
            NewTopic events = new NewTopic(measured.inputTopic(), settings.get(TopicSettings.PARTITIONS), (short) 1);
            admin.createTopics(List.of(events)).all().get();
        }
        // With every output topic, so that those which a case must leave alone are seen to stay empty.
        try (Topics topics = new Topics(Settings.of(withAllOutputs(values)))) {
            topics.ensureAll();
        }
        feeder = new Feeder(measured, settings, workload);
        outputs = new Outputs(settings, feeder.expectedOutputs().keySet());
    }

    Result measure() throws Exception {
        Result result;
        try (Subject subject = new Subject(Served.class, arguments)) {
            feeder.stage(workload.warmUp());
            feeder.release();
            outputs.await(feeder.expectedOutputs(), subject, key -> {});
            result = measured == Case.LIVE ? atSteadyRate(subject) : fromBacklog(subject);
        }
        outputs.requireExactly(feeder.expectedOutputs());
        return result.withStorage(kafkaBytes() / feeder.records(), localBytes() / feeder.records());
    }

    @Override
    public void close() throws IOException {
        outputs.close();
        feeder.close();
        admin.close();
    }

    private Result fromBacklog(Subject subject) throws Exception {
        feeder.stage(workload.records());
        Duration cpuBefore = subject.cpu();
        long start = System.nanoTime();
        feeder.release();
        outputs.await(feeder.expectedOutputs(), subject, key -> {});
        return resultSince(subject, workload.records(), cpuBefore, start);
    }

    private Result atSteadyRate(Subject subject) throws Exception {
        int count = Math.min(workload.records(), LIVE_RATE * LIVE_SECONDS);
        Map<String, Long> sentNanos = new ConcurrentHashMap<>();
        List<Long> latencies = new ArrayList<>();
        Map<String, Long> stamps = Map.of(TopicNames.of(settings).stamps(), feeder.records() + count);
        FutureTask<Void> feeding = new FutureTask<>(() -> {
            feeder.pace(count, LIVE_RATE, key -> sentNanos.put(key, System.nanoTime()));
            return null;
        });
        Duration cpuBefore = subject.cpu();
        long start = System.nanoTime();
        new Thread(feeding, "feeder").start();
        outputs.await(
                stamps, subject, key -> latencies.add(System.nanoTime() - Objects.requireNonNull(sentNanos.get(key))));
        feeding.get();
        outputs.await(feeder.expectedOutputs(), subject, key -> {});
        latencies.sort(null);
        return resultSince(subject, count, cpuBefore, start)
                .withLatency(
                        TimeUnit.NANOSECONDS.toMillis(latencies.get(count / 2)),
                        TimeUnit.NANOSECONDS.toMillis(latencies.get(count * 99 / 100)));
    }

    private Result resultSince(Subject subject, int count, Duration cpuBefore, long startNanos) throws IOException {
        Duration wall = Duration.ofNanos(System.nanoTime() - startNanos);
        return Result.of(measured, count, subject.cpu().minus(cpuBefore), wall, subject.peakResidentMib());
    }

    /** Repartition topics are left out, since Kafka Streams trims them as it goes. */
    private long kafkaBytes() throws InterruptedException, ExecutionException {
        List<Integer> brokers =
                admin.describeCluster().nodes().get().stream().map(Node::id).toList();
        return admin.describeLogDirs(brokers).allDescriptions().get().values().stream()
                .flatMap(folders -> folders.values().stream())
                .flatMap(folder -> folder.replicaInfos().entrySet().stream())
                .filter(replica -> isKept(replica.getKey().topic()))
                .mapToLong(replica -> replica.getValue().size())
                .sum();
    }

    private boolean isKept(String topic) {
        return topic.startsWith(measured.toString())
                && !topic.equals(measured.inputTopic())
                && !topic.endsWith("-repartition");
    }

    private long localBytes() throws IOException {
        try (Stream<Path> files = Files.walk(settings.get(PipelineSettings.STATE_DIR))) {
            return files.mapToLong(file -> file.toFile().length()).sum();
        }
    }

    private static Map<String, String> withAllOutputs(Map<String, String> values) {
        Map<String, String> all = new HashMap<>(values);
        all.keySet().removeIf(name -> name.endsWith(".enabled"));
        return all;
    }
}

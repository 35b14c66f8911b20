package io.ledgerstamp.bench;

import io.ledgerstamp.app.config.PipelineSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.config.TopicSettings;
import io.ledgerstamp.app.kafka.KafkaClients;
import io.ledgerstamp.app.kafka.Topics;
import io.ledgerstamp.internal.Futures;
import io.ledgerstamp.sandbox.Sandbox;
import io.ledgerstamp.sandbox.gateway.Faults;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.Node;

/** The cases of one process with Kafka. The clock runs from when the measured records can be read until their last output can. */
final class TopologyRun implements AutoCloseable {
    private static final int LIVE_SECONDS = 20;
    private static final int LIVE_RATE = 1_000;
    private static final int LOW_RATE = 100;

    /** Those of both live cases. */
    static final int LIVE_RECORDS = LIVE_SECONDS * (LIVE_RATE + LOW_RATE);

    private static final int MOST_STAGED = 200_000;

    private static final int WARM_UP_ROUNDS = 3;

    /** Smaller ones, so that several fit into the CPU time. */
    private static final int PEER_WARM_UP_ROUNDS = 10;

    private static final Duration MAX_WARM_UP_CPU = Duration.ofSeconds(40);
    private static final Duration SLOW_GATEWAY = Duration.ofSeconds(2);

    private final Case host;
    private final Sandbox sandbox;
    private final Workload workload;
    private final Settings settings;
    private final List<String> arguments = new ArrayList<>();
    private final Admin admin;
    private final Feeder feeder;
    private final Outputs outputs;

    TopologyRun(Case host, Sandbox sandbox, Workload workload) throws Exception {
        this.host = host;
        this.sandbox = sandbox;
        this.workload = workload;
        Map<String, String> values = new HashMap<>(sandbox.settings());
        values.putAll(host.settings());
        settings = Settings.of(values);
        arguments.add(sandbox.settingsFile().toString());
        host.settings().forEach((name, value) -> arguments.add(name + "=" + value));

        admin = Admin.create(KafkaClients.admin(settings));
        if (host.readsEvents()) {
            NewTopic events = new NewTopic(host.inputTopic(), settings.get(TopicSettings.PARTITIONS), (short) 1);
            admin.createTopics(List.of(events)).all().get();
        }
        // With every output topic, so that those which a case must leave alone are seen to stay empty.
        values.keySet().removeIf(name -> name.endsWith(".enabled"));
        try (Topics topics = new Topics(Settings.of(values))) {
            topics.ensureAll();
        }
        feeder = new Feeder(host, settings, workload);
        outputs = new Outputs(settings, feeder.expectedOutputs().keySet());
    }

    List<Result> measure(List<Case> cases) throws Exception {
        List<Result> results = new ArrayList<>();
        try (MeasuredProcess process = start()) {
            warmUp(process);
            for (Case each : cases) {
                if (each == Case.STAMP_SLOW_GATEWAY) {
                    sandbox.gateway().setFaults(Faults.none().delay(SLOW_GATEWAY));
                }
                results.add(
                        switch (each) {
                            case LIVE -> atSteadyRate(each, LIVE_RATE, process);
                            case LIVE_100 -> atSteadyRate(each, LOW_RATE, process);
                            case IDLE -> idle(process);
                            case AUDIT -> audit();
                            default -> fromBacklog(each, process);
                        });
            }
        }
        outputs.requireExactly(feeder.expectedOutputs());
        if (cases.get(0) == host) {
            results.get(0)
                    .with(Result.KAFKA_BYTES, perRecord(kafkaBytes()))
                    .with(Result.LOCAL_BYTES, perRecord(localBytes()));
        }
        return results;
    }

    MeasuredProcess start() throws IOException {
        return new MeasuredProcess(host, MeasuredApplication.class, arguments);
    }

    void stampUpTo(long records, MeasuredProcess process) throws Exception {
        while (feeder.records() < records) {
            feeder.stage((int) Math.min(MOST_STAGED, records - feeder.records()));
            feeder.release();
            outputs.await(feeder.expectedOutputs(), process, key -> {});
        }
    }

    /** Runs a command with this run's settings. */
    MeasuredCommand.Cost command(Case each, String... words) throws IOException, InterruptedException {
        List<String> all = new ArrayList<>(List.of(words));
        all.addAll(List.of("--config", arguments.get(0)));
        arguments.stream().skip(1).forEach(setting -> all.addAll(List.of("--set", setting)));
        return MeasuredCommand.run(List.of(), each, all);
    }

    @Override
    public void close() throws IOException {
        outputs.close();
        feeder.close();
        admin.close();
    }

    /** In rounds, since the compiler throws code away when a busy thread first falls idle and starts again. */
    private void warmUp(MeasuredProcess process) throws Exception {
        int round = Math.max(1, workload.warmUp() / (host.isPeer() ? PEER_WARM_UP_ROUNDS : WARM_UP_ROUNDS));
        while (feeder.records() + round <= workload.warmUp()
                && process.now().cpu().compareTo(MAX_WARM_UP_CPU) < 0) {
            stampUpTo(feeder.records() + round, process);
        }
        System.err.printf(
                "Warmed up on %,d records and %d s of CPU%n",
                feeder.records(), process.now().cpu().toSeconds());
    }

    private Result fromBacklog(Case each, MeasuredProcess process) throws Exception {
        feeder.stage(workload.records());
        MeasuredProcess.Moment start = process.now();
        feeder.release();
        return resultOf(
                each, process, workload.records(), start, outputs.awaitUnread(feeder.expectedOutputs(), process));
    }

    private Result audit() throws IOException, InterruptedException {
        MeasuredCommand.Cost cost = command(Case.AUDIT, "audit", "--topic", host.inputTopic());
        return Result.of(Case.AUDIT, feeder.records(), cost.cpu(), cost.wall(), cost.peakResidentMib());
    }

    private static Result idle(MeasuredProcess process) {
        Futures.pause(Duration.ofSeconds(LIVE_SECONDS / 4));
        MeasuredProcess.Moment start = process.now();
        Futures.pause(Duration.ofSeconds(LIVE_SECONDS));
        MeasuredProcess.Moment end = process.now();
        return new Result(Case.IDLE).withRatio(Result.CORE_SHARE, end.cpuSince(start), end.timeSince(start));
    }

    private Result atSteadyRate(Case each, int perSecond, MeasuredProcess process) throws Exception {
        int count = Math.min(workload.records(), LIVE_SECONDS * perSecond);
        long bytesBefore = sum(kafkaBytes());
        Map<String, Long> sentNanos = new ConcurrentHashMap<>();
        List<Long> latencies = new ArrayList<>();
        Map<String, Long> stamps = Map.of(TopicNames.of(settings).stamps(), feeder.records() + count);
        FutureTask<Void> feeding = new FutureTask<>(() -> {
            feeder.pace(count, perSecond, key -> sentNanos.put(key, System.nanoTime()));
            return null;
        });
        MeasuredProcess.Moment start = process.now();
        new Thread(feeding, "feeder").start();
        outputs.await(
                stamps, process, key -> latencies.add(System.nanoTime() - Objects.requireNonNull(sentNanos.get(key))));
        feeding.get();
        outputs.await(feeder.expectedOutputs(), process, key -> {});
        latencies.sort(null);
        return resultOf(each, process, count, start, process.now())
                .with(Result.KAFKA_BYTES, (sum(kafkaBytes()) - bytesBefore) / count)
                .with(Result.LATENCY_P50, TimeUnit.NANOSECONDS.toMillis(latencies.get(count / 2)))
                .with(Result.LATENCY_P99, TimeUnit.NANOSECONDS.toMillis(latencies.get(count * 99 / 100)));
    }

    private static Result resultOf(
            Case each, MeasuredProcess process, int count, MeasuredProcess.Moment start, MeasuredProcess.Moment end)
            throws IOException {
        return Result.of(each, count, end.cpuSince(start), end.timeSince(start), process.peakResidentMib());
    }

    /** Repartition topics are left out, since Kafka Streams trims them as it goes. */
    private Map<String, Long> kafkaBytes() throws InterruptedException, ExecutionException {
        List<Integer> brokers =
                admin.describeCluster().nodes().get().stream().map(Node::id).toList();
        return admin.describeLogDirs(brokers).allDescriptions().get().values().stream()
                .flatMap(folders -> folders.values().stream())
                .flatMap(folder -> folder.replicaInfos().entrySet().stream())
                .filter(replica -> isKept(replica.getKey().topic()))
                .collect(Collectors.toMap(
                        replica -> replica.getKey().topic(),
                        replica -> replica.getValue().size(),
                        Long::sum,
                        TreeMap::new));
    }

    /** It also tells where they went. */
    private long perRecord(Map<String, Long> bytes) {
        bytes.forEach((place, own) -> {
            if (own >= feeder.records()) {
                System.err.printf(Locale.ROOT, "%,6d bytes a record in %s%n", own / feeder.records(), place);
            }
        });
        return sum(bytes) / feeder.records();
    }

    private static long sum(Map<String, Long> bytes) {
        return bytes.values().stream().mapToLong(Long::longValue).sum();
    }

    private boolean isKept(String topic) {
        return topic.startsWith(host.toString()) && !topic.equals(host.inputTopic()) && !topic.endsWith("-repartition");
    }

    private Map<String, Long> localBytes() throws IOException {
        try (Stream<Path> files = Files.walk(settings.get(PipelineSettings.STATE_DIR))) {
            return files.collect(Collectors.toMap(
                    file -> file.toString().replaceFirst(".*/rocksdb/([^/]+)/.*|.*", "state.dir/$1"),
                    file -> file.toFile().length(),
                    Long::sum,
                    TreeMap::new));
        }
    }
}

package io.ledgerstamp.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.kafka.KafkaClients;
import io.ledgerstamp.app.kafka.Topics;
import io.ledgerstamp.cli.Cli;
import io.ledgerstamp.sandbox.Sandbox;
import io.ledgerstamp.sandbox.SandboxOptions;
import io.ledgerstamp.sandbox.Service;
import io.ledgerstamp.sandbox.gateway.GatewayOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.TopicPartition;

/** A sandbox, brokers, instances of the application, their load, and the checks of what they make of it. */
final class Rig implements AutoCloseable {
    static final String EVENTS = "orders";
    static final String RAW = "ledgerstamp.raw";
    static final String EVENTS_GROUP = "ledgerstamp-events";
    private static final int PARTITIONS = 3;

    /** Short time-outs make a fault cheap. None of these changes what is guaranteed. */
    static final Map<String, String> QUICK_RECOVERY = Map.of(
            "batch.max.wait",
            "200ms",
            "kafka.rocksdb.config.setter",
            SmallWriteBuffers.class.getName(),
            "kafka.session.timeout.ms",
            "5000",
            "kafka.heartbeat.interval.ms",
            "500",
            "kafka.transaction.timeout.ms",
            "8000");

    /**
     * @param ledgerShare the share of the records that are transactions; the rest are events
     */
    record Plan(long seed, int recordsPerSecond, double ledgerShare, Map<String, String> settings, Sabotage sabotage) {}

    private final Path folder;
    private final Plan plan;
    private final List<Instance> instances = new ArrayList<>();
    private final Deque<AutoCloseable> parts = new ArrayDeque<>();
    private final Map<String, String> overrides = new TreeMap<>();
    private final Sandbox sandbox;
    private final Brokers brokers;
    private final Admin admin;
    private final Load load;
    private final SideTopics sideTopics;
    private final Outputs outputs;

    Rig(Path folder, Plan plan) throws Exception {
        this(folder, plan, BrokerPlan.SANDBOX);
    }

    Rig(Path folder, Plan plan, BrokerPlan brokerPlan) throws Exception {
        this.folder = folder;
        this.plan = plan;
        // With publications, batches are being extended while the faults strike.
        SandboxOptions options = SandboxOptions.defaults()
                .gateway(GatewayOptions.defaults().publicationInterval(Duration.ofSeconds(30)));
        if (brokerPlan.equals(BrokerPlan.SANDBOX)) {
            sandbox = keep(Sandbox.start(folder.resolve("sandbox"), options));
            brokers = new SandboxBroker(sandbox);
        } else {
            sandbox = keep(Sandbox.start(
                    folder.resolve("sandbox"), options.only(Service.REGISTRY, Service.GATEWAY, Service.AUTHORITY)));
            brokers = keep(new BrokerCluster(folder, brokerPlan)).form();
        }
        overrides.put("kafka.bootstrap.servers", brokers.bootstrapServers());
        overrides.put("events.topics", EVENTS);
        // It fits the application's own topics too, and a stamp of one of those would be unexpected.
        overrides.put("events.pattern", "(side|ledgerstamp).*");
        overrides.put("topic.partitions", String.valueOf(PARTITIONS));
        overrides.put("index.partitions", "2");
        overrides.put("shutdown.drain", "1m");
        overrides.put("kafka.admin.request.timeout.ms", "60000");
        overrides.put("log.libraries.level", "warn");
        // Otherwise the store of a task that has moved is deleted after ten minutes, which would look like a wipe.
        overrides.put("kafka.state.cleanup.delay.ms", "86400000");
        overrides.putAll(plan.settings());

        Map<String, String> values = new HashMap<>(sandbox.settings());
        values.putAll(overrides);
        Settings settings = Settings.of(values);
        admin = keep(Admin.create(KafkaClients.admin(settings)));
        admin.createTopics(List.of(new NewTopic(EVENTS, Optional.of(PARTITIONS), Optional.empty())))
                .all()
                .get();
        try (Topics topics = new Topics(settings)) {
            topics.ensureAll();
        }
        load = keep(new Load(settings, plan.seed(), plan.recordsPerSecond(), plan.ledgerShare()));
        sideTopics = new SideTopics(settings, admin);
        outputs = keep(new Outputs(settings));
    }

    /** Starts so many instances and the load, and returns once every output has records. */
    void start(int count) throws Exception {
        for (int started = 0; started < count; started++) {
            idleInstance().start();
        }
        running().forEach(Instance::awaitReady);
        load.resume();
        awaitOutputs(
                "a record in every output",
                () -> outputs.seen().byName().values().stream().allMatch(tally -> tally.entries() > 0));
    }

    Sandbox sandbox() {
        return sandbox;
    }

    Brokers brokers() {
        return brokers;
    }

    Load load() {
        return load;
    }

    SideTopics sideTopics() {
        return sideTopics;
    }

    Tallies seen() {
        return outputs.seen();
    }

    RoundTally rounds() {
        return outputs.rounds();
    }

    /** Waits until the rounds have as many batches as are sealed now. */
    void awaitRounds() {
        int sealed = rounds().batchesSealed();
        awaitOutputs("rounds with " + sealed + " batches", () -> rounds().batchesInRounds() >= sealed);
    }

    List<Instance> running() {
        return instances.stream().filter(Instance::isRunning).toList();
    }

    /** One that is not running: an earlier member with its old stores if there is one, or else a new one. */
    Instance idleInstance() throws IOException {
        for (Instance instance : instances) {
            if (!instance.isRunning()) {
                return instance;
            }
        }
        Instance added = keep(new Instance(folder, "instance-" + instances.size(), configOptions(), plan.sabotage()));
        instances.add(added);
        return added;
    }

    /** An instance of another deployment with the same topics, which is none of the {@link #running} ones. */
    Instance rival() throws IOException {
        List<String> options = configOptions();
        options.add("--set=application.id=rival");
        return new Instance(folder, "rival", options, Sabotage.NONE);
    }

    Instance rebuilder() throws IOException {
        return new Instance(folder, "rebuild", "rebuild", configOptions(), Sabotage.NONE);
    }

    /** Runs a command with the instances' settings. */
    Cli.Result run(String... words) {
        List<String> arguments = new ArrayList<>(List.of(words));
        arguments.addAll(configOptions());
        return Cli.run(arguments.toArray());
    }

    void deleteChangelogs() throws Exception {
        List<String> changelogs = admin.listTopics().names().get().stream()
                .filter(topic -> topic.endsWith("-changelog"))
                .toList();
        assertThat(changelogs).isNotEmpty();
        admin.deleteTopics(changelogs).all().get();
    }

    /** Waits until new input has its analytics records, which wait for no gateway. */
    void awaitNewInputRead() {
        Tally input = load.expected().transactions();
        Map<TopicPartition, Integer> further = input.ends();
        further.replaceAll((partition, end) -> end + 50);
        awaitOutputs(
                "analytics records of new input", () -> seen().transactions().hasReached(further));
    }

    /** Waits until the instances are ready, and each partition is stamped as far as it is written now. */
    void awaitRecovery() {
        Map<TopicPartition, Integer> written = load.expected().stamps().ends();
        running().forEach(Instance::awaitReady);
        awaitOutputs("stamps up to " + written, () -> seen().stamps().hasReached(written));
        awaitSideTopics();
        awaitRounds();
    }

    /** Waits until each partition has taken more input, and has stamped it. */
    void awaitNewInputStamped(String circumstance) {
        Tally input = load().expected().stamps();
        Map<TopicPartition, Integer> further = input.ends();
        further.replaceAll((partition, end) -> end + 1);
        awaitOutputs("new input " + circumstance, () -> input.hasReached(further));
        Map<TopicPartition, Integer> written = input.ends();
        awaitOutputs("stamps " + circumstance, () -> seen().stamps().hasReached(written));
    }

    /** Waits until the groups have committed all that is written. The load must be paused. */
    void awaitInputCommitted() {
        Patience.await("the input being committed").until(() -> {
            long committed = 0;
            for (String group : List.of("ledgerstamp-ledger", EVENTS_GROUP)) {
                committed +=
                        admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata().get().entrySet().stream()
                                .filter(each -> Set.of(RAW, EVENTS)
                                        .contains(each.getKey().topic()))
                                .mapToLong(each -> each.getValue().offset())
                                .sum();
            }
            return committed == load.sent();
        });
    }

    void requireLive() throws Exception {
        for (Instance instance : running()) {
            assertThat(instance.probe("live")).as("liveness of %s", instance).isEqualTo(200);
        }
    }

    /** Ends the load and then the instances, and holds everything that they wrote against the input. */
    void verify() throws Exception {
        load.pause();
        load.expected()
                .byName()
                .forEach((name, expected) -> awaitOutputs(
                        "the last of " + name, () -> seen().byName().get(name).hasReached(expected.ends())));
        awaitOutputs(
                "all keylet changes",
                () -> seen().keylets().entries() >= load.expected().keylets().entries());
        for (Instance instance : running()) {
            requireIndexLikeModel(instance);
        }
        awaitRounds();
        // Only then is it certain that nothing more will be written.
        for (Instance instance : running()) {
            assertThat(instance.terminate()).as("exit status of %s", instance).isZero();
        }
        outputs.awaitEnd(admin);
        requireNoViolation();
        if (overrides.containsKey("anchors")) {
            assertThat(rounds().isComplete())
                    .as("whether the rounds have all sealed batches and no others")
                    .isTrue();
            assertThat(rounds().batchesInRounds())
                    .as("batches in rounds, against those that KSI signed")
                    .isEqualTo(outputs.batches());
        }
        load.expected()
                .byName()
                .forEach(
                        (name, expected) -> assertThat(seen().byName().get(name).differencesFrom(expected))
                                .as(name)
                                .isEmpty());
        awaitSideTopics();
        requireCleanAudit(RAW);
        requireCleanAudit(EVENTS);
        sideTopics.names().forEach(this::requireAuditToTellWhatHappened);
    }

    /** Fails at once if a record is doubled or invalid. */
    void awaitOutputs(String what, Callable<Boolean> condition) {
        Patience.await(what).until(() -> {
            requireNoViolation();
            return condition.call();
        });
    }

    @Override
    public void close() throws Exception {
        while (!parts.isEmpty()) {
            parts.pop().close();
        }
    }

    private void requireNoViolation() {
        assertThat(outputs.violations()).as("violations of exactly-once").isEmpty();
    }

    /** Fails at once at a stamp or a gap that is not owed. */
    private void awaitSideTopics() {
        Patience.await("the stamps and gaps of the side topics")
                .failFast(() -> {
                    requireNoViolation();
                    assertThat(without(outputs.sideStamps(), sideTopics.owed()))
                            .as("unexpected stamps")
                            .isEmpty();
                    assertThat(without(outputs.gaps(), sideTopics.gaps()))
                            .as("unexpected gaps")
                            .isEmpty();
                })
                .untilAsserted(() -> {
                    requireLive();
                    assertThat(without(sideTopics.owed(), outputs.sideStamps()))
                            .as("records without a stamp")
                            .isEmpty();
                    assertThat(outputs.gaps()).as("signed gaps").isEqualTo(sideTopics.gaps());
                    assertThat(outputs.sideStamps()).hasSameSizeAs(sideTopics.owed());
                });
    }

    private static <T> List<T> without(Set<T> all, Set<T> others) {
        return all.stream().filter(each -> !others.contains(each)).toList();
    }

    private void requireIndexLikeModel(Instance instance) throws Exception {
        List<String> objects = new ArrayList<>();
        String high = "0000" + "F".repeat(64);
        for (String low = "0".repeat(68); low != null; ) {
            JsonNode page = answerOf(instance, "/v1/keylets?limit=1000&low=" + low + "&high=" + high);
            page.get("keylets")
                    .forEach(each -> objects.add(each.get("keylet").asText() + "@" + each.get("ledger_index")));
            low = page.get("next").textValue();
        }
        assertThat(objects).as("the index, from %s", instance).isNotEmpty().isEqualTo(load.objects());
    }

    static JsonNode answerOf(Instance instance, String path) throws IOException {
        return Instance.JSON.readTree(Patience.await(path + " from " + instance)
                .pollDelay(Duration.ZERO)
                .until(() -> instance.get(path), response -> response.statusCode() == 200)
                .body());
    }

    private void requireCleanAudit(String topic) {
        Cli.Result audit = audit(topic, "--outputs");
        assertThat(audit.status())
                .as("audit of %s: %s%s", topic, audit.out(), audit.err())
                .isZero();
    }

    /** Stamped records were deleted too, which a short retention excuses. */
    private void requireAuditToTellWhatHappened(String topic) {
        Cli.Result audit = audit(topic, "--json", "--retention=1s");
        String report = "audit of " + topic + ": " + audit.out() + audit.err();
        if (sideTopics.wasRemade(topic)) {
            assertThat(audit.jsonLines())
                    .as(report)
                    .map(finding -> finding.get("kind").asText())
                    .contains("chain_restarted")
                    .doesNotContain("chain_broken", "gap", "not_covered", "bad_signature");
            return;
        }
        List<String> gaps = sideTopics.gaps().stream()
                .filter(gap -> gap.partition().topic().equals(topic))
                .map(gap -> "gap %d %d %d".formatted(gap.partition().partition(), gap.first(), gap.last()))
                .toList();
        assertThat(audit.status()).as(report).isEqualTo(gaps.isEmpty() ? 0 : 1);
        assertThat(audit.jsonLines())
                .as(report)
                .map(finding -> Stream.of("kind", "partition", "offset", "last_offset")
                        .map(field -> finding.get(field).asText())
                        .collect(Collectors.joining(" ")))
                .containsExactlyInAnyOrderElementsOf(gaps);
    }

    private Cli.Result audit(String topic, String... options) {
        return run(Stream.concat(Stream.of("audit", "--topic", topic), Stream.of(options))
                .toArray(String[]::new));
    }

    private List<String> configOptions() {
        List<String> options = new ArrayList<>(List.of("--config=" + sandbox.settingsFile()));
        overrides.forEach((name, value) -> options.add("--set=" + name + "=" + value));
        return options;
    }

    private <T extends AutoCloseable> T keep(T part) {
        parts.push(part);
        return part;
    }
}

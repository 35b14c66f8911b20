package io.ledgerstamp.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ledgerstamp.sandbox.Service;
import io.ledgerstamp.schemas.RawTransaction;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.TopicPartition;

/** The faults. Each makes sure that it has struck, undoes itself, and returns once the instances have recovered. */
final class Faults {
    /** Something that goes wrong. */
    @FunctionalInterface
    interface Fault {
        void strike() throws Exception;
    }

    /** A rebuild reads all that there is, so late in a long run it would take longer than all other faults. */
    private static final long MAX_RECORDS_TO_REBUILD = 500_000;

    private static final String EVENT_PIPELINE = "events";
    private static final Debugger.Place COMMIT_IF_NEEDED = new Debugger.Place(
            "org.apache.kafka.streams.processor.internals.TaskExecutor", "commitOffsetsOrTransaction");
    private static final Debugger.Place COMMIT =
            new Debugger.Place("org.apache.kafka.streams.processor.internals.StreamsProducer", "commitTransaction");

    private static final Debugger.Place PUBLISH_ROUND = Debugger.Place.inApp("anchor.rfc3161.RoundMaker", "publish");
    private static final Debugger.Place COMMIT_ROUND = Debugger.Place.inApp("kafka.TransactionalWriter", "commit");

    private final Rig rig;
    private final Random random;
    private int storesKept;

    Faults(Rig rig, long seed) {
        this.rig = rig;
        this.random = new Random(seed);
    }

    /** One of each by name, in a new order at each call. It expects two instances, and leaves two. */
    List<Map.Entry<String, Fault>> shuffled() {
        Map<String, Fault> all = new LinkedHashMap<>();
        for (Step step : Step.values()) {
            all.put("kill -9 at " + step, () -> killAt(step));
        }
        all.put("kill -9 at SENT", this::killWithRequestInFlight);
        all.put("kill -9 at a random moment", this::killAtRandom);
        all.put("zombie", this::zombie);
        all.put("zombie that has read nothing", this::zombieThatHasReadNothing);
        all.put("lost state directory", this::loseState);
        all.put("one instance joins and another leaves", this::joinAndLeave);
        all.put("broker restart", this::restartBroker);
        if (!rig.brokers().expendable().isEmpty()) {
            all.put("kill -9 of a broker", this::killBroker);
        }
        all.put("gateway outage", this::gatewayOutage);
        all.put("authority outage", this::authorityOutage);
        all.put("kill -9 of the rounds' maker, with a token in hand", this::killRoundMaker);
        all.put("zombie maker of rounds", this::zombieRoundMaker);
        all.put("registry outage", this::registryOutage);
        all.put("rival deployment", this::rival);
        all.putAll(new SourceFaults(rig, random).byName());
        if (rig.load().sent() < MAX_RECORDS_TO_REBUILD) {
            all.putAll(new StateFaults(rig, random).byName());
        }
        List<Map.Entry<String, Fault>> deck = new ArrayList<>(all.entrySet());
        Collections.shuffle(deck, random);
        return deck;
    }

    /** How many times a store has outlived a kill. */
    int storesKept() {
        return storesKept;
    }

    void killAt(Step step) throws Exception {
        Instance victim = step.catchOne(rig.running(), random);
        // Past linger.ms, so that the producer delivers what the thread has written.
        lasting(1_300, 1_600);
        victim.kill();
        restartWithItsStores(victim);
    }

    /**
     * Kafka checks that a thread still owns its tasks only when it commits input offsets. This one has none to commit:
     * it restores unsigned batches, freezes as it is about to emit the first, and wakes once another has emitted all.
     *
     * <p>It is the thread of the event topic. The ledger's may have read the index's repartition topic, and then has
     * offsets for Kafka to refuse.
     */
    void zombieThatHasReadNothing() throws Exception {
        rig.sandbox().gateway().setOffline(true);
        long signable = eventsWritten();
        lasting(1_000, 1_500);
        Patience.await("events that the gateway has not seen").until(() -> eventsWritten() > signable);
        rig.load().pause();
        rig.awaitInputCommitted();
        rig.running().forEach(Instance::kill);

        Instance zombie = rig.idleInstance().start();
        zombie.awaitReady();
        Patience.await("the zombie being the only member")
                .until(() -> zombie.status().get("instances").size() == 1);
        zombie.awaitReady();
        Debugger debugger = zombie.debugger();

        // A transaction that is open during the freeze times out, which stops a zombie with or without the fence. So
        // nothing is extended, and the sealing of restored batches is committed: a tick lies between the first two
        // commits, and the second has ended when the third begins.
        Runnable extendAgain = debugger.skip(Debugger.Place.inApp("stamping.Chains", "extendAndDrop"));
        Patience.await("three commits").until(debugger.trap(COMMIT_IF_NEEDED, EVENT_PIPELINE, 3)::isDone);
        CompletableFuture<Void> frozen = debugger.freezeAt(Step.ANSWERED.place(), EVENT_PIPELINE);
        debugger.thaw();
        rig.sandbox().gateway().setOffline(false);
        Patience.await("the zombie being about to emit").until(frozen::isDone);
        extendAgain.run();

        rig.idleInstance().start();
        awaitTakeover();
        CompletableFuture<Boolean> committedFirst = debugger.thawUntilPoll(EVENT_PIPELINE, COMMIT);
        Patience.await("the zombie polling again").until(committedFirst::isDone);
        assertThat(committedFirst)
                .as("the zombie tried to commit before it polled")
                .isCompletedWithValue(true);
        awaitRejoin(zombie);
        rig.load().resume();
        rig.awaitRecovery();
    }

    private long eventsWritten() {
        return rig.load().expected().stamps().ends().entrySet().stream()
                .filter(end -> end.getKey().topic().equals(Rig.EVENTS))
                .mapToLong(Map.Entry::getValue)
                .sum();
    }

    private void killWithRequestInFlight() throws Exception {
        rig.sandbox().gateway().hold();
        Instance victim = Patience.await("an unanswered request")
                .until(this::withRequestInFlight, Optional::isPresent)
                .orElseThrow();
        victim.kill();
        rig.sandbox().gateway().release();
        restartWithItsStores(victim);
    }

    private Optional<Instance> withRequestInFlight() throws Exception {
        for (Instance instance : rig.running()) {
            if (instance.metric("ledgerstamp_gateway_in_flight", "aggregator") > 0) {
                return Optional.of(instance);
            }
        }
        return Optional.empty();
    }

    private void killAtRandom() throws Exception {
        Instance victim = anyInstance();
        lasting(0, 1_000);
        victim.kill();
        restartWithItsStores(victim);
    }

    private void restartWithItsStores(Instance victim) throws Exception {
        StoresOnDisk stores = victim.storesOnDisk();
        victim.start();
        rig.awaitRecovery();
        stores.requireKept();
        storesKept += stores.identities().size();
    }

    private void zombie() throws Exception {
        Instance zombie = anyInstance();
        lasting(0, 1_000);
        zombie.signal("STOP");
        lasting(500, 1_000);
        awaitTakeover();
        zombie.signal("CONT");
        awaitRejoin(zombie);
        rig.awaitRecovery();
    }

    private void loseState() throws Exception {
        Instance victim = anyInstance();
        victim.kill();
        victim.loseState();
        victim.start();
        rig.awaitRecovery();
    }

    private void joinAndLeave() throws Exception {
        Instance leaving = anyInstance();
        rig.idleInstance().start();
        rig.awaitRecovery();
        assertThat(leaving.terminate()).as("exit status of %s", leaving).isZero();
        assertThat(leaving.log()).as("the log of %s", leaving).doesNotContain("records unsigned");
        rig.awaitRecovery();
    }

    private void restartBroker() throws Exception {
        rig.brokers().stop();
        lasting(0, 2_000);
        rig.requireLive();
        rig.brokers().start();
        long before = rig.load().sent();
        Patience.await("the load flowing again").until(() -> rig.load().sent() > before);
        rig.awaitRecovery();
    }

    private void killBroker() throws Exception {
        List<BrokerProcess> brokers = rig.brokers().expendable();
        BrokerProcess victim = brokers.get(random.nextInt(brokers.size()));
        lasting(0, 1_000);
        victim.kill();
        rig.awaitNewInputStamped("without " + victim);
        rig.requireLive();
        // Otherwise the next start would hide that one has died by itself.
        brokers.stream().filter(broker -> broker != victim).forEach(BrokerProcess::requireRunning);
        rig.brokers().start();
        rig.awaitRecovery();
    }

    private void rival() throws Exception {
        try (Instance rival = rig.rival().start()) {
            assertThat(rival.awaitExit()).as("exit status of the rival").isEqualTo(2);
            assertThat(rival.log()).contains("held by application.id ledgerstamp on ");
        }
        rig.awaitRecovery();
    }

    private void gatewayOutage() throws Exception {
        rig.sandbox().stop(Service.GATEWAY);
        lasting(1_000, 3_000);
        Map<TopicPartition, Integer> written =
                rig.load().expected().transactions().ends();
        rig.awaitOutputs(
                "analytics records without a gateway",
                () -> rig.seen().transactions().hasReached(written));
        rig.requireLive();
        rig.sandbox().start(Service.GATEWAY);
        rig.awaitRecovery();
    }

    private void authorityOutage() throws Exception {
        rig.sandbox().stop(Service.AUTHORITY);
        Instance maker = roundMaker();
        Patience.await("a call that fails")
                .until(() -> maker.status().get("problems").toString().contains("gave no usable token"));
        rig.awaitNewInputStamped("without an authority");
        rig.requireLive();
        rig.sandbox().start(Service.AUTHORITY);
        rig.awaitRecovery();
    }

    /** It dies before the round is written, or between that and the commit. */
    private void killRoundMaker() throws Exception {
        Instance maker = roundMaker();
        Patience.await("a round being written")
                .until(maker.debugger().freezeRoundsAt(random.nextBoolean() ? PUBLISH_ROUND : COMMIT_ROUND)::isDone);
        maker.kill();
        restartWithItsStores(maker);
    }

    /** It wakes with a token for batches that another has put into a round meanwhile. */
    private void zombieRoundMaker() throws Exception {
        Instance zombie = roundMaker();
        Debugger debugger = zombie.debugger();
        Patience.await("a round being stamped").until(debugger.freezeRoundsAt(PUBLISH_ROUND)::isDone);
        awaitTakeover();
        rig.awaitRounds();
        debugger.thaw();
        awaitRejoin(zombie);
        rig.awaitRecovery();
    }

    private Instance roundMaker() {
        return Patience.await("a maker of rounds")
                .until(
                        () -> {
                            List<Instance> elected = new ArrayList<>();
                            for (Instance instance : rig.running()) {
                                if (instance.status().at("/rounds/elected").asBoolean()) {
                                    elected.add(instance);
                                }
                            }
                            return elected;
                        },
                        elected -> elected.size() == 1)
                .get(0);
    }

    /** A running instance needs the registry only for a schema that it has not seen, so the input changes to one. */
    private void registryOutage() throws Exception {
        int id = registerNewEnvelopeSchema();
        rig.sandbox().stop(Service.REGISTRY);
        rig.load().useSchema(id);
        Patience.await("input waiting for the registry").until(() -> {
            boolean waits = false;
            for (Instance instance : rig.running()) {
                waits |= instance.status().get("problems").toString().contains("waits for schema " + id);
            }
            return waits;
        });
        lasting(500, 2_000);
        rig.requireLive();
        rig.sandbox().start(Service.REGISTRY);
        rig.awaitRecovery();
    }

    private int registerNewEnvelopeSchema() throws Exception {
        ObjectNode schema = (ObjectNode)
                Instance.JSON.readTree(RawTransaction.getClassSchema().toString());
        schema.put("doc", "Variant " + random.nextLong());
        URI subject = URI.create(rig.sandbox().address(Service.REGISTRY) + "/subjects/" + Rig.RAW + "-value/versions");
        HttpRequest request = HttpRequest.newBuilder(subject)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(
                        Instance.JSON.writeValueAsString(Map.of("schema", schema.toString()))))
                .build();
        String answer = HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.ofString())
                .body();
        return Instance.JSON.readTree(answer).get("id").asInt();
    }

    /** Waits until all that is written is stamped, without asking any instance. */
    private void awaitTakeover() {
        Map<TopicPartition, Integer> written = rig.load().expected().stamps().ends();
        rig.awaitOutputs(
                "another instance taking over", () -> rig.seen().stamps().hasReached(written));
    }

    /** A zombie calls itself ready until it learns better, so only the others can say that it is back. */
    private void awaitRejoin(Instance zombie) {
        Instance other = rig.running().stream()
                .filter(instance -> instance != zombie)
                .findAny()
                .orElseThrow();
        rig.awaitOutputs(
                zombie + " being a member again",
                () -> other.status().get("instances").size() == rig.running().size());
    }

    private Instance anyInstance() {
        List<Instance> running = rig.running();
        return running.get(random.nextInt(running.size()));
    }

    private void lasting(int minMillis, int maxMillis) {
        Patience.letPass(Duration.ofMillis(random.nextInt(minMillis, maxMillis)));
    }
}

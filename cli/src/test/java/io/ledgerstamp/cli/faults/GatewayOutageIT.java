package io.ledgerstamp.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.ledgerstamp.sandbox.Service;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * One instance with 512 MiB of heap and its default time-outs takes 2,000 records a second, one in twenty a
 * transaction, while the gateway is away for {@code outage.seconds}.
 */
@Tag("slow")
@Timeout(value = 2, unit = TimeUnit.HOURS)
class GatewayOutageIT {
    private static final int SECONDS = Integer.getInteger("outage.seconds", 10);
    private static final int RATE = 2_000;
    private static final int SAMPLES = 5;

    /** Kafka's record cache and fetch buffers may fill up meanwhile. Ten minutes of input are 240 MB. */
    private static final long MAX_HEAP_GROWTH = 32 << 20;

    /** What a consumer may have fetched by the time that it is told to stop. */
    private static final int MAX_OVERSHOOT = 10_000;

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    @Test
    @EnabledIfSystemProperty(named = "outage.seconds", matches = ".+")
    void backlogLiesOnDiskWhileTheOtherOutputsFlow() throws Exception {
        try (Rig rig = rigWith(Map.of())) {
            Instance instance = sitOutOutage(rig);

            Map<TopicPartition, Integer> written =
                    rig.load().expected().transactions().ends();
            rig.awaitOutputs(
                    "analytics records", () -> rig.seen().transactions().hasReached(written));
            Patience.await("the whole outage in the backlog")
                    .until(() -> instance.metric("ledgerstamp_backlog_records") >= (double) RATE * SECONDS);
            assertThat(instance.metric("ledgerstamp_input_held")).isZero();

            drain(rig, instance);
        }
    }

    @Test
    void readingStopsAtTheBacklogLimitAndResumesByItself() throws Exception {
        int limit = RATE * SECONDS / 2;
        try (Rig rig = rigWith(Map.of("backlog.max.records", String.valueOf(limit)))) {
            Instance instance = sitOutOutage(rig);

            Patience.await("the input being held").until(() -> instance.metric("ledgerstamp_input_held") == 1);
            Patience.await("the rest of the input staying in Kafka")
                    .until(() -> instance.metric("ledgerstamp_consumer_lag") >= limit / 2.0);
            assertThat(instance.metric("ledgerstamp_backlog_records"))
                    .isBetween((double) limit, (double) limit + MAX_OVERSHOOT);

            drain(rig, instance);
        }
    }

    private Rig rigWith(Map<String, String> settings) throws Exception {
        return new Rig(folder, new Rig.Plan(1, RATE, 0.05, settings, Sabotage.NONE));
    }

    private static Instance sitOutOutage(Rig rig) throws Exception {
        rig.start(1);
        rig.awaitRecovery();
        Instance instance = rig.running().get(0);
        rig.sandbox().stop(Service.GATEWAY);
        Instant start = Instant.now();
        long sentBefore = rig.load().sent();
        List<Long> heap = new ArrayList<>();
        for (int sample = 1; sample <= SAMPLES; sample++) {
            Patience.letPass(Duration.between(Instant.now(), start.plusMillis(1000L * SECONDS * sample / SAMPLES)));
            long sent = rig.load().sent() - sentBefore;
            long seconds = Duration.between(start, Instant.now()).toSeconds();
            heap.add(instance.liveHeapBytes());
            rig.requireLive();
            System.out.printf(
                    "%4d s  %,9d sent  %,9.0f in the backlog  %,9.0f unread  %3d MiB of live heap%n",
                    seconds,
                    sent,
                    instance.metric("ledgerstamp_backlog_records"),
                    instance.metric("ledgerstamp_consumer_lag"),
                    heap.get(sample - 1) >> 20);
        }
        assertThat(Collections.max(heap) - heap.get(0)).as("growth of the heap").isLessThan(MAX_HEAP_GROWTH);
        assertThat(instance.probe("ready")).as("readiness without a gateway").isEqualTo(200);
        return instance;
    }

    /** The load goes on meanwhile. */
    private static void drain(Rig rig, Instance instance) throws Exception {
        Instant start = Instant.now();
        long waiting = rig.load().sent();
        rig.sandbox().start(Service.GATEWAY);
        while (outcomes(rig) < waiting) {
            long before = outcomes(rig);
            rig.awaitOutputs("the backlog draining", () -> outcomes(rig) > before);
        }
        System.out.printf(
                "Drained and verified in %d s%n",
                Duration.between(start, Instant.now()).toSeconds());
        rig.verify();
        assertThat(instance.log())
                .as("a transaction that ran out of time would show in the log")
                .doesNotContain("Starting again", "TaskMigratedException", "TaskCorruptedException", "Fenced");
        System.out.printf("%,d records, each with one outcome%n", rig.load().sent());
    }

    private static long outcomes(Rig rig) {
        return rig.seen().stamps().entries() + rig.seen().rejected().entries();
    }
}

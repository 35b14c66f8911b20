package io.ledgerstamp.app.kafka.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class PaceTest {
    private static final Duration POLL = Duration.ofMillis(50);

    private final Pace pace = new Pace(0);

    @Test
    void aSteadyFlowIsFetchedInStepsAndCommittedWithItsStamps() {
        List<Integer> fetches = new ArrayList<>();
        List<Integer> commits = new ArrayList<>();
        for (int millis = 0; millis <= 2_500; millis += 10) {
            if (pace.fetchIsDue(at(millis))) {
                fetches.add(millis);
                pace.fetched(true, false, at(millis));
                pace.received(at(millis));
            }
            if (millis % 1_000 == 330) {
                pace.wrote(true, at(millis));
            }
            if (pace.takeCommit(at(millis))) {
                commits.add(millis);
            }
        }

        assertThat(fetches).hasSize(26);
        assertThat(commits).containsExactly(330, 1_330, 2_330);
    }

    @Test
    void aBacklogIsFetchedWithoutPauseAndCommittedSeldom() {
        int commits = 0;
        for (int millis = 0; millis <= 5_000; millis += 10) {
            assertThat(pace.fetchIsDue(at(millis))).isTrue();
            pace.fetched(true, true, at(millis));
            pace.received(at(millis));
            pace.wrote(true, at(millis));
            commits += pace.takeCommit(at(millis)) ? 1 : 0;
        }

        assertThat(commits).isEqualTo(2);
    }

    @Test
    void aLoneRecordIsCommittedSoonAndThenTheThreadFallsIdle() {
        pace.received(at(1_000));

        assertThat(pace.takeCommit(at(1_100))).isFalse();
        assertThat(pace.takeCommit(at(1_150))).isTrue();
        assertThat(pace.takeCommit(at(9_000))).isFalse();
        assertThat(pace.waitOf(POLL, at(5_900))).isEqualTo(POLL);
        assertThat(pace.waitOf(POLL, at(6_000))).isEqualTo(Pace.IDLE_WAIT);
        assertThat(pace.waitOf(Duration.ZERO, at(6_000))).isZero();
    }

    private static long at(int millis) {
        return TimeUnit.MILLISECONDS.toNanos(millis);
    }
}

package io.ledgerstamp.cli.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OptionValuesTest {
    @ParameterizedTest
    @ValueSource(strings = {"2026-01-31", "2026-01-31T00:00:00Z", "2026-01-31 02:00+02:00", "1769817600"})
    void readsATimeInEachForm(String text) {
        assertThat(OptionValues.time("--at", text)).isEqualTo(Instant.parse("2026-01-31T00:00:00Z"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"20260131", "2026", "2026-01-31T00:00:00", "2026-02-30"})
    void refusesWhatCouldBeTakenForAnotherTime(String text) {
        assertThatThrownBy(() -> OptionValues.time("--at", text))
                .isInstanceOf(CommandFailure.class)
                .hasMessageStartingWith("--at " + text + ": expected");
    }
}

package io.ledgerstamp.ksi.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.ledgerstamp.ksi.internal.pdu.ConfigPayload;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class GatewayConfigTest {
    private static final long Y2020 = 1_577_836_800L;

    @Test
    void valuesOutsideGuardtimesRangesAreIgnored() {
        assertThat(config(21, 0, 99, 0, 5, 6)).isEqualTo(GatewayConfig.UNKNOWN);
        assertThat(config(-1, 3, 20_001, 16_001, -1, -1)).isEqualTo(GatewayConfig.UNKNOWN);
        assertThat(config(1, 1, 100, 1, Y2020, Y2020 - 1).calendarLast()).isEmpty();
    }

    @Test
    void mergingTakesTheWidestLimitsAndTheLatestAdvice() {
        GatewayConfig earlier = config(17, 1, 400, 4, Y2020, Y2020 + 5, "first");
        GatewayConfig later = config(3, 5, 1000, 512, Y2020 + 1, Y2020 + 9, "second");

        assertThat(ConfigMerger.widest().merge(List.of(earlier, later, GatewayConfig.UNKNOWN)))
                .isEqualTo(config(17, 5, 400, 512, Y2020, Y2020 + 9, "second"));
    }

    private static GatewayConfig config(
            long level, long algorithm, long round, long requests, long first, long last, String... parents) {
        return GatewayConfig.of(new ConfigPayload(
                OptionalLong.of(level),
                OptionalLong.of(algorithm),
                OptionalLong.of(round),
                OptionalLong.of(requests),
                OptionalLong.of(first),
                OptionalLong.of(last),
                List.of(parents)));
    }
}

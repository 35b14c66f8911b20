package io.ledgerstamp.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ledgerstamp.ledger.internal.Bytes;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StObjectTest {
    @ParameterizedTest
    @CsvSource({
        "2400000001120000, NOT_CANONICAL, byte 5 is out of order",
        "120000120000, NOT_CANONICAL, byte 3 is there twice",
        "EA7D007C00E1, NOT_CANONICAL, byte 3 is out of order",
        "10020000, NOT_CANONICAL, shortest header",
        "610000000000000000, NOT_CANONICAL, amount",
        "1200, MALFORMED, cut short",
        "EA7D00, MALFORMED, cut short",
        "77FED418, MALFORMED, length prefix",
        "77FF0000, MALFORMED, length prefix",
        "810101, MALFORMED, not 20 bytes",
        "01130100, MALFORMED, whole number of hashes",
        "C1, MALFORMED, unknown type code 12",
        "120000E1, MALFORMED, end marker",
        "F9E1F1, MALFORMED, end marker",
        "F9120000F1, MALFORMED, not an object",
        "011200, MALFORMED, empty path",
        "011202, MALFORMED, path step"
    })
    void refusesWhatANodeWouldNotWrite(String hex, Reason reason, String message) {
        assertRefused(Bytes.HEX.parseHex(hex), reason, message);
    }

    @Test
    void stopsAtTheLimitsOfDepthAndSize() throws LedgerFormatException {
        assertThat(StObject.parse(Bytes.HEX.parseHex("EA".repeat(10) + "E1".repeat(10)))
                        .size())
                .isOne();
        assertRefused(Bytes.HEX.parseHex("EA".repeat(11) + "E1".repeat(11)), Reason.TOO_DEEP, "10 levels");
        assertRefused(Bytes.HEX.parseHex("F9EA".repeat(500_000)), Reason.TOO_DEEP, "10 levels");
        assertRefused(new byte[StObject.MAX_BYTES + 1], Reason.TOO_LARGE, "the limit is 1048576");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "201C00000001F8F1",
                "201C00000001031000",
                "201C00000001F8E5110061E1F1031000",
                "201C00000001F8E5",
                "F8F1031000"
            })
    void everyFaultOfMetadataHasOneReason(String hex) {
        assertThatThrownBy(() -> Metadata.parse(Bytes.HEX.parseHex(hex)))
                .isInstanceOfSatisfying(
                        LedgerFormatException.class, e -> assertThat(e.reason()).isEqualTo(Reason.BAD_METADATA));
    }

    @Test
    void addressesKeepTheirLeadingZerosAndTheirChecksum() {
        assertThat(AccountId.ZERO).hasToString("rrrrrrrrrrrrrrrrrrrrrhoLvTp");
        assertThat(AccountId.parse("rrrrrrrrrrrrrrrrrrrrBZbvji").bytes())
                .asHexString()
                .isEqualTo("00".repeat(19) + "01");
        for (String wrong : List.of(
                "",
                "rHb9CJAWyB4rj91VRWn96DkukG4bwdtyTH",
                "rrHb9CJAWyB4rj91VRWn96DkukG4bwdtyTh",
                "r0",
                "z".repeat(35))) {
            assertThatThrownBy(() -> AccountId.parse(wrong)).isInstanceOf(IllegalArgumentException.class);
        }
    }

    @Test
    void theFuzzTargetPassesOnSeededMutations() {
        Random random = new Random(7);
        for (byte[] seed : StObjectFuzzer.seeds()) {
            for (int round = 0; round < 100; round++) {
                byte[] mutated = seed.clone();
                mutated[random.nextInt(seed.length)] = (byte) random.nextInt();
                assertThatCode(() -> StObjectFuzzer.fuzzerTestOneInput(mutated))
                        .as(() -> Bytes.HEX.formatHex(mutated))
                        .doesNotThrowAnyException();
            }
        }
    }

    private static void assertRefused(byte[] bytes, Reason reason, String message) {
        assertThatThrownBy(() -> StObject.parse(bytes))
                .hasMessageContaining(message)
                .isInstanceOfSatisfying(
                        LedgerFormatException.class, e -> assertThat(e.reason()).isEqualTo(reason));
    }
}

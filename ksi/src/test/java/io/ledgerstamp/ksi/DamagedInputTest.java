package io.ledgerstamp.ksi;

import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DamagedInputTest {
    @Test
    void damagedSignaturesPdusAndPublicationsFilesGiveOnlyDeclaredErrors() {
        Random random = new Random(7);
        for (byte[] seed : KsiFuzzer.seeds()) {
            for (int round = 0; round < 300; round++) {
                byte[] damaged = Arrays.copyOf(seed, round % 10 == 0 ? 1 + random.nextInt(seed.length) : seed.length);
                damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
                assertThatCode(() -> KsiFuzzer.fuzzerTestOneInput(damaged))
                        .as(() -> HexFormat.of().formatHex(damaged))
                        .doesNotThrowAnyException();
            }
        }
    }
}

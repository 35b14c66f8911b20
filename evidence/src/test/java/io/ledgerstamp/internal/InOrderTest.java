package io.ledgerstamp.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InOrderTest {
    @Test
    void resultsComeInOrderOnTheCallersThreadUpToTheWorkThatFails() {
        InOrder work = new InOrder();
        List<Integer> received = new ArrayList<>();
        Set<Thread> receivers = new HashSet<>();

        assertThatThrownBy(() -> {
                    for (int number = 0; number < 20_000; number++) {
                        int own = number;
                        work.add(own % 7 * 3_000L, () -> own + 0 / (own - 15_000), result -> {
                            received.add(result);
                            receivers.add(Thread.currentThread());
                        });
                    }
                    work.finish();
                })
                .isInstanceOf(ArithmeticException.class);

        assertThat(received).isEqualTo(IntStream.range(0, 15_000).boxed().toList());
        assertThat(receivers).containsExactly(Thread.currentThread());
    }
}

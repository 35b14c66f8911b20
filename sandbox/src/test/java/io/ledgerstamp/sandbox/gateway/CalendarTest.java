package io.ledgerstamp.sandbox.gateway;

import static io.ledgerstamp.sandbox.gateway.Fixtures.await;
import static io.ledgerstamp.sandbox.gateway.Fixtures.failure;
import static io.ledgerstamp.sandbox.gateway.Fixtures.hash;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ledgerstamp.ksi.CalendarChain;
import io.ledgerstamp.ksi.Imprint;
import io.ledgerstamp.ksi.PublicationsFile;
import io.ledgerstamp.ksi.UntrustedPublicationsException;
import io.ledgerstamp.ksi.service.ExtendingService;
import io.ledgerstamp.ksi.service.ServiceOptions;
import io.ledgerstamp.ksi.service.SigningService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CalendarTest {
    @TempDir
    Path directory;

    @Property(tries = 30, seed = "7")
    void everyLeafLeadsToEveryLaterRootAndNoRootEverChanges(
            @ForAll @IntRange(min = 0) int start,
            @ForAll @Size(min = 1, max = 12) List<@IntRange(min = 1, max = 70) Integer> gaps) {
        Calendar calendar = new Calendar();
        Map<Long, Imprint> roots = new TreeMap<>();
        long time = start;
        for (int gap : gaps) {
            time += gap;
            calendar.append(time, hash(time));
            roots.put(time, calendar.chain(time, time).root());
        }

        roots.forEach((published, root) -> roots.keySet().stream()
                .filter(signed -> signed <= published)
                .forEach(signed -> {
                    CalendarChain chain = calendar.chain(signed, published);
                    assertThat(chain.shapeMatchesTimes()).isTrue();
                    assertThat(chain.inputHash()).isEqualTo(hash(signed));
                    assertThat(chain.root()).isEqualTo(root);
                }));
    }

    @Test
    void aCoveredSecondIsNeverUsedThoughTheClockStepsBackOverARestart() throws IOException {
        TestClock clock = TestClock.stopped();
        GatewayOptions options = Fixtures.quick().clock(clock);
        long start = clock.instant().getEpochSecond();
        CalendarChain covering;
        try (var gateway = SandboxGateway.start(directory, options);
                var extending = ExtendingService.open(List.of(gateway.endpoint()), ServiceOptions.defaults())) {
            clock.step(Duration.ofSeconds(10));
            covering = extending.calendarChain(start, OptionalLong.empty()).join();
        }
        clock.step(Duration.ofSeconds(-5));

        try (var gateway = SandboxGateway.start(directory, options);
                var signing = SigningService.open(List.of(gateway.endpoint()), ServiceOptions.defaults());
                var extending = ExtendingService.open(List.of(gateway.endpoint()), ServiceOptions.defaults())) {
            var request = signing.sign(hash("early"), 0);
            await().until(() -> gateway.requestCount() == 1);
            clock.step(Duration.ofSeconds(1));
            await().during(Duration.ofMillis(100)).until(() -> !request.isDone());
            clock.step(Duration.ofSeconds(4));

            assertThat(request.join().signingTime()).isEqualTo(clock.instant());
            assertThat(extending
                            .calendarChain(start, OptionalLong.of(start + 9))
                            .join())
                    .isEqualTo(covering);
        }
    }

    @Test
    void theExtenderRefusesTimesOutsideItsCalendar() throws IOException {
        TestClock clock = TestClock.stopped();
        long now = clock.instant().getEpochSecond();
        try (var gateway = SandboxGateway.start(directory, Fixtures.quick().clock(clock));
                var extending = ExtendingService.open(List.of(gateway.endpoint()), ServiceOptions.defaults())) {
            assertThat(List.of(
                            extending.calendarChain(now - 1, OptionalLong.of(now - 2)),
                            extending.calendarChain(5, OptionalLong.empty()),
                            extending.calendarChain(now, OptionalLong.empty()),
                            extending.calendarChain(now - 1, OptionalLong.of(now + 1)),
                            extending.calendarChain(-1, OptionalLong.empty())))
                    .map(request -> failure(request).status().orElseThrow())
                    .containsExactly(0x0104, 0x0105, 0x0106, 0x0107, 0x0107);
        }
    }

    @Test
    void publicationsAppearAtTheIntervalAndOutlastATornLastEntry() throws Exception {
        GatewayOptions options = Fixtures.quick();
        PublicationsFile before;
        try (var gateway = SandboxGateway.start(directory, options.publicationInterval(Duration.ofSeconds(2)))) {
            await().until(() -> Fixtures.publications(gateway).publications().size() >= 3);
            before = Fixtures.publications(gateway);
        }
        Files.write(journal(), new byte[] {1, 'L', 0, 0}, StandardOpenOption.APPEND);

        try (var gateway = SandboxGateway.start(directory, options)) {
            var latest = gateway.publish();

            assertThat(Fixtures.publications(gateway).publications())
                    .containsAll(before.publications())
                    .endsWith(latest);
        }
        SandboxGateway.start(directory, options).close();
    }

    @Test
    void aDirectoryThatIsInUseOrDamagedIsRefused() throws IOException {
        try (var gateway = SandboxGateway.start(directory, Fixtures.quick())) {
            assertThatIOException()
                    .isThrownBy(() -> SandboxGateway.start(directory, Fixtures.quick()))
                    .withMessageContaining("in use");
        }
        byte[] bytes = Files.readAllBytes(journal());
        bytes[20] ^= 1;
        Files.write(journal(), bytes);

        assertThatIOException()
                .isThrownBy(() -> SandboxGateway.start(directory, Fixtures.quick()))
                .withMessageEndingWith("is damaged at byte 0");
    }

    @Test
    void oneSandboxsCertificateDoesNotVouchForAnother() throws Exception {
        try (var one = SandboxGateway.start(directory.resolve("one"), Fixtures.quick());
                var other = SandboxGateway.start(directory.resolve("other"), Fixtures.quick())) {
            assertThatThrownBy(() -> PublicationsFile.parse(other.publicationsFile(), Fixtures.trust(one)))
                    .isInstanceOf(UntrustedPublicationsException.class);
        }
    }

    private Path journal() {
        return directory.resolve("calendar.journal");
    }
}

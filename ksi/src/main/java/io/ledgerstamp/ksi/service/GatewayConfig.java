package io.ledgerstamp.ksi.service;

import io.ledgerstamp.ksi.HashAlgorithm;
import io.ledgerstamp.ksi.internal.pdu.ConfigPayload;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * What a gateway says of its limits. A value is absent if it was not sent, or lay outside Guardtime's range for it.
 *
 * @param maxLevel the highest level that the aggregator signs, up to 20
 * @param algorithm the hash algorithm that the aggregator recommends
 * @param round the length of the aggregator's round, from 100 ms to 20 s
 * @param maxRequests requests allowed in a round, from 1 to 16,000
 * @param calendarFirst the oldest second that the extender knows, from 2006 on
 * @param calendarLast the newest second that the extender knew when it said so
 * @param parents the gateway's upstream servers
 */
public record GatewayConfig(
        OptionalInt maxLevel,
        Optional<HashAlgorithm> algorithm,
        Optional<Duration> round,
        OptionalInt maxRequests,
        Optional<Instant> calendarFirst,
        Optional<Instant> calendarLast,
        List<String> parents) {

    /** Nothing is known. */
    public static final GatewayConfig UNKNOWN = new GatewayConfig(
            OptionalInt.empty(),
            Optional.empty(),
            Optional.empty(),
            OptionalInt.empty(),
            Optional.empty(),
            Optional.empty(),
            List.of());

    private static final long CALENDAR_BEGINS =
            Instant.parse("2006-01-01T00:00:00Z").getEpochSecond();

    /** Copies the list. */
    public GatewayConfig {
        parents = List.copyOf(parents);
    }

    static GatewayConfig of(ConfigPayload sent) {
        long end = Instant.MAX.getEpochSecond();
        Optional<Long> first = within(sent.calendarFirst(), CALENDAR_BEGINS, end);
        return new GatewayConfig(
                asInt(within(sent.maxLevel(), 0, 20)),
                within(sent.algorithmId(), 0, 0xFF)
                        .flatMap(id -> HashAlgorithm.byId(id.intValue()))
                        .filter(algorithm -> !algorithm.isDeprecated()),
                within(sent.roundMillis(), 100, 20_000).map(Duration::ofMillis),
                asInt(within(sent.maxRequests(), 1, 16_000)),
                first.map(Instant::ofEpochSecond),
                within(sent.calendarLast(), first.orElse(CALENDAR_BEGINS), end).map(Instant::ofEpochSecond),
                sent.parents());
    }

    /** This configuration with another level limit. */
    public GatewayConfig withMaxLevel(int level) {
        return new GatewayConfig(
                OptionalInt.of(level), algorithm, round, maxRequests, calendarFirst, calendarLast, parents);
    }

    private static Optional<Long> within(OptionalLong value, long min, long max) {
        return value.stream().filter(it -> it >= min && it <= max).boxed().findAny();
    }

    private static OptionalInt asInt(Optional<Long> value) {
        return value.stream().mapToInt(Long::intValue).findAny();
    }
}

package io.ledgerstamp.ksi.service;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Makes one configuration of several endpoints'. The result is what the service reports, and its level is
 * {@link SigningService#maxLevel()}. Each endpoint is still held to its own limits.
 */
@FunctionalInterface
public interface ConfigMerger {
    /**
     * Called on the service's thread whenever an endpoint's configuration or state changes, so limits can shrink.
     *
     * @param configs those of the working endpoints, or of all when none works; the latest received comes last
     */
    GatewayConfig merge(List<GatewayConfig> configs);

    /** Guardtime's rule: the widest limits and calendar, the shortest round, the latest algorithm and parents. */
    static ConfigMerger widest() {
        return configs -> new GatewayConfig(
                configs.stream().flatMapToInt(c -> c.maxLevel().stream()).max(),
                present(configs, GatewayConfig::algorithm).reduce((earlier, later) -> later),
                present(configs, GatewayConfig::round).min(Comparator.naturalOrder()),
                configs.stream().flatMapToInt(c -> c.maxRequests().stream()).max(),
                present(configs, GatewayConfig::calendarFirst).min(Comparator.naturalOrder()),
                present(configs, GatewayConfig::calendarLast).max(Comparator.naturalOrder()),
                configs.stream()
                        .map(GatewayConfig::parents)
                        .reduce(List.of(), (earlier, later) -> later.isEmpty() ? earlier : later));
    }

    private static <T> Stream<T> present(List<GatewayConfig> configs, Function<GatewayConfig, Optional<T>> field) {
        return configs.stream().flatMap(config -> field.apply(config).stream());
    }
}

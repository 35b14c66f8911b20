package io.ledgerstamp.app.anchor.ksi;

import io.ledgerstamp.ksi.service.EndpointStatus.State;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The gateways at one moment, in plain values that hold no secret and can be shown as JSON. */
public record GatewayHealth(List<Gateway> gateways) {
    /**
     * One service at one address.
     *
     * @param service {@code aggregator} or {@code extender}
     * @param problem what is wrong now, naming the settings at fault; null while it is up
     * @param discarded answers with a bad MAC, or invalid ones
     */
    public record Gateway(
            String service,
            String url,
            State state,
            @Nullable String problem,
            @Nullable Integer maxLevel,
            @Nullable Integer maxRequests,
            int queued,
            int inFlight,
            long sent,
            long answered,
            long failed,
            long discarded) {}

    /** Whether some aggregator is up. */
    public boolean canSign() {
        return aggregatorStates().anyMatch(State.UP::equals);
    }

    public boolean everyAggregatorRefusesLogin() {
        return !gateways.isEmpty() && aggregatorStates().allMatch(State.CREDENTIALS_REFUSED::equals);
    }

    /** A line for each gateway that is not up. */
    public List<String> problems() {
        return gateways.stream().map(Gateway::problem).filter(Objects::nonNull).toList();
    }

    private Stream<State> aggregatorStates() {
        return gateways.stream()
                .filter(it -> it.service().equals(GatewayRole.AGGREGATOR.name()))
                .map(Gateway::state);
    }
}

package io.ledgerstamp.app.gateway;

import io.ledgerstamp.app.config.KsiSettings;
import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.ksi.service.EndpointStatus;
import io.ledgerstamp.ksi.service.EndpointStatus.State;
import io.ledgerstamp.ksi.service.ExtendingService;
import io.ledgerstamp.ksi.service.GatewayService;
import io.ledgerstamp.ksi.service.ServiceOptions;
import io.ledgerstamp.ksi.service.SigningService;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The signing service, and the extending service if one is configured. */
public final class Gateways implements MeterBinder, AutoCloseable {
    private record Watched(Watch watch, GatewayService service) {
        boolean has(State state) {
            return service.endpoints().stream().anyMatch(endpoint -> endpoint.state() == state);
        }
    }

    private final Semaphore changes = new Semaphore(0);
    private final List<Watched> services = new ArrayList<>();
    private final SigningService signing;
    private final @Nullable ExtendingService extending;

    private Gateways(Settings settings) {
        // Every setting is read before anything is opened, so that a wrong one leaves nothing running.
        Watch aggregators = new Watch(Role.AGGREGATOR, settings, this::changed);
        ServiceOptions signingOptions = ClientOptions.of(settings, Role.AGGREGATOR)
                .listener(aggregators)
                .build();
        if (settings.find(KsiSettings.EXTENDER_URL).isPresent()) {
            Watch extenders = new Watch(Role.EXTENDER, settings, this::changed);
            extending = ExtendingService.open(
                    extenders.endpoints(),
                    ClientOptions.of(settings, Role.EXTENDER)
                            .listener(extenders)
                            .build());
            services.add(new Watched(extenders, extending));
        } else {
            extending = null;
        }
        signing = SigningService.open(aggregators.endpoints(), signingOptions);
        services.add(0, new Watched(aggregators, signing));
    }

    /** Returns at once, and connects in the background. Throws {@link SettingException} for a wrong setting. */
    public static Gateways open(Settings settings) {
        return new Gateways(settings);
    }

    /** Only the extending service, for commands that sign nothing. The caller closes it. */
    public static Optional<ExtendingService> openExtending(Settings settings) {
        if (settings.find(KsiSettings.EXTENDER_URL).isEmpty()) {
            return Optional.empty();
        }
        Watch extenders = Watch.ofProblems(Role.EXTENDER, settings);
        return Optional.of(ExtendingService.open(
                extenders.endpoints(),
                ClientOptions.of(settings, Role.EXTENDER).listener(extenders).build()));
    }

    public SigningService signing() {
        return signing;
    }

    public Optional<ExtendingService> extending() {
        return Optional.ofNullable(extending);
    }

    private void changed() {
        changes.drainPermits();
        changes.release();
    }

    /**
     * Waits until each service has a gateway that is up, or has tried all of its gateways. One that cannot be reached
     * is no error: it is logged, and tried again for as long as the application runs.
     *
     * @return whether an aggregator is up
     * @throws SettingException naming the settings, if a service's login is refused and none of its gateways is up
     */
    public boolean probe(Duration patience) {
        long deadline = System.nanoTime() + patience.toNanos();
        try {
            while (services.stream().anyMatch(it -> it.has(State.CONNECTING) && !it.has(State.UP))) {
                if (!changes.tryAcquire(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)) {
                    break;
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        services.forEach(Gateways::requireAcceptedLogin);
        return health().canSign();
    }

    /** One expired account among several must not keep the application from starting. Health still shows it. */
    private static void requireAcceptedLogin(Watched watched) {
        List<EndpointStatus> refused = watched.service().endpoints().stream()
                .filter(endpoint -> endpoint.state() == State.CREDENTIALS_REFUSED)
                .toList();
        if (!refused.isEmpty() && !watched.has(State.UP)) {
            throw new SettingException(
                    refused.stream().map(watched.watch()::problem).collect(Collectors.joining(". ")));
        }
    }

    public GatewayHealth health() {
        return new GatewayHealth(services.stream()
                .flatMap(it -> it.service().endpoints().stream().map(it.watch()::describe))
                .toList());
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        services.forEach(it -> GatewayMeters.register(registry, it.watch().role, it.service()));
    }

    @Override
    public void close() {
        services.forEach(it -> it.service().close());
    }
}

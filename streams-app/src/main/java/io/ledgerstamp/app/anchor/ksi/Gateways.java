package io.ledgerstamp.app.anchor.ksi;

import io.ledgerstamp.app.config.AnchorSettings;
import io.ledgerstamp.app.config.KsiSettings;
import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.ksi.Extender;
import io.ledgerstamp.ksi.PublicationsFileSource;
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
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** The signing service, and the extending service if one is configured. Without the anchor ksi there is neither. */
public final class Gateways implements MeterBinder, AutoCloseable {
    private record Service(EndpointReporter reporter, GatewayService client) {
        boolean has(State state) {
            return client.endpoints().stream().anyMatch(endpoint -> endpoint.state() == state);
        }
    }

    private final Semaphore changes = new Semaphore(0);
    private final List<Service> services = new ArrayList<>();
    private @Nullable SigningService signing;
    private @Nullable ExtendingService extending;

    private Gateways() {}

    private void connect(Settings settings) {
        // Every setting is read before anything is opened, so that a wrong one leaves nothing running.
        EndpointReporter aggregators =
                new EndpointReporter(GatewayRole.AGGREGATOR, settings, this::changed, Level.INFO);
        ServiceOptions signingOptions = ClientOptions.of(settings, aggregators);
        if (settings.find(KsiSettings.EXTENDER_URL).isPresent()) {
            EndpointReporter extenders =
                    new EndpointReporter(GatewayRole.EXTENDER, settings, this::changed, Level.INFO);
            extending = ExtendingService.open(extenders.endpoints(), ClientOptions.of(settings, extenders));
            services.add(new Service(extenders, extending));
        }
        signing = SigningService.open(aggregators.endpoints(), signingOptions);
        services.add(0, new Service(aggregators, signing));
    }

    /** Returns at once, and connects in the background. Throws {@link SettingException} for a wrong setting. */
    public static Gateways open(Settings settings) {
        Gateways gateways = new Gateways();
        if (AnchorSettings.uses(settings, AnchorSettings.Kind.KSI)) {
            gateways.connect(settings);
        }
        return gateways;
    }

    /** What stamping asks. Each answer is held against the publications file, if there is one. */
    public Optional<VerifiedGateways> verified(Optional<PublicationsFileSource> publications) {
        return Optional.ofNullable(signing)
                .map(service -> new VerifiedGateways(service, extending, publications.orElse(null)));
    }

    public Optional<Extender> extending() {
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
        awaitNone(it -> it.has(State.CONNECTING) && !it.has(State.UP), patience);
        services.forEach(Gateways::requireAcceptedLogin);
        return health().canSign();
    }

    /** Waits until every gateway has been tried. */
    public GatewayHealth probeAll(Duration patience) {
        awaitNone(it -> it.has(State.CONNECTING), patience);
        return health();
    }

    private void awaitNone(Predicate<Service> undecided, Duration patience) {
        long deadline = System.nanoTime() + patience.toNanos();
        try {
            while (services.stream().anyMatch(undecided)) {
                if (!changes.tryAcquire(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)) {
                    break;
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** One expired account among several must not keep the application from starting. Health still shows it. */
    private static void requireAcceptedLogin(Service service) {
        List<EndpointStatus> refused = service.client().endpoints().stream()
                .filter(endpoint -> endpoint.state() == State.CREDENTIALS_REFUSED)
                .toList();
        if (!refused.isEmpty() && !service.has(State.UP)) {
            throw new SettingException(
                    refused.stream().map(service.reporter()::problem).collect(Collectors.joining(". ")));
        }
    }

    public GatewayHealth health() {
        return new GatewayHealth(services.stream()
                .flatMap(it -> it.client().endpoints().stream().map(it.reporter()::describe))
                .toList());
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        services.forEach(it -> GatewayMeters.register(registry, it.reporter().role, it.client()));
    }

    @Override
    public void close() {
        services.forEach(it -> it.client().close());
    }
}

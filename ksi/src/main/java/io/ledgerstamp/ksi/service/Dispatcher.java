package io.ledgerstamp.ksi.service;

import io.ledgerstamp.ksi.AggregationChain;
import io.ledgerstamp.ksi.internal.pdu.ServiceKind;
import io.ledgerstamp.ksi.service.EndpointStatus.State;
import io.ledgerstamp.ksi.service.ServiceException.Reason;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The common part of both services: takes requests from any thread, and gives each to every endpoint's lane. */
final class Dispatcher {
    /** How closely time-outs and quotas are followed. Requests and answers do not wait for it. */
    private static final Duration TICK = Duration.ofMillis(20);

    /** While no request is pending. */
    private static final Duration IDLE_TICK = Duration.ofMillis(250);

    final ServiceKind service;
    final EventLoop loop;

    private final Set<Job<?>> jobs = ConcurrentHashMap.newKeySet();
    private final AtomicInteger pending = new AtomicInteger();
    private final AtomicLong lastRequestId = new AtomicLong();
    private final AtomicLong received = new AtomicLong();
    private volatile ServiceOptions options;
    private volatile List<Lane> lanes = List.of();
    private volatile GatewayConfig merged = GatewayConfig.UNKNOWN;
    private volatile boolean closed;
    private boolean ticking;

    Dispatcher(ServiceKind service, List<Endpoint> endpoints, ServiceOptions options) {
        this.service = service;
        this.options = options;
        this.loop = new EventLoop("ksi-" + service.name().toLowerCase(Locale.ROOT));
        this.lanes = lanesFor(endpoints);
        loop.repeat(IDLE_TICK, () -> lanes.forEach(Lane::tick));
    }

    /** An endpoint that the service has already keeps its lane, and so its connection, quota and counters. */
    private List<Lane> lanesFor(List<Endpoint> endpoints) {
        if (endpoints.isEmpty()) {
            throw new IllegalArgumentException("a service needs at least one endpoint");
        }
        List<Lane> next = new ArrayList<>();
        for (Endpoint endpoint : endpoints) {
            next.add(lanes.stream()
                    .filter(lane -> lane.endpoint.isSameAs(endpoint) && !next.contains(lane))
                    .findFirst()
                    .orElseGet(() -> new Lane(this, endpoint)));
        }
        return List.copyOf(next);
    }

    /** Changes hold the lock so that the loop gets them, and the closing, in the order in which they were made. */
    synchronized void setEndpoints(List<Endpoint> endpoints) {
        List<Lane> next = lanesFor(endpoints);
        if (closed) {
            return;
        }
        List<Lane> removed = lanes.stream().filter(lane -> !next.contains(lane)).toList();
        lanes = next;
        loop.execute(() -> {
            removed.forEach(Lane::close);
            reconsiderConfig();
            jobs.forEach(job -> job.runOn(lanes));
        });
    }

    synchronized void addEndpoint(Endpoint endpoint) {
        setEndpoints(Stream.concat(lanes.stream().map(lane -> lane.endpoint), Stream.of(endpoint))
                .toList());
    }

    synchronized void setOptions(ServiceOptions next) {
        options = Objects.requireNonNull(next);
        List<Lane> present = lanes;
        loop.execute(() -> {
            present.forEach(lane -> lane.setOptions(next));
            reconsiderConfig();
        });
    }

    ServiceOptions options() {
        return options;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The action only tidies up.
    <T> ServiceRequest<T> submit(Question<T> question, @Nullable Object context) {
        ServiceRequest<T> request =
                new ServiceRequest<>(question.query().apply(lastRequestId.incrementAndGet()), context);
        Job<T> job = new Job<>(this, loop.nowNanos(), question, request);
        int room = options.requestCacheSize();
        if (pending.getAndUpdate(count -> count < room ? count + 1 : count) >= room) {
            job.refuse(Reason.CACHE_FULL, "the request cache is full: " + room + " are pending");
            return request;
        }
        jobs.add(job);
        request.whenComplete((answer, failure) -> {
            if (request.isCancelled()) {
                job.log(null, "CANCELLED", null);
            }
            release(job);
            loop.execute(job::withdraw);
        });
        // Read after the job was added, so that either this thread or the closing one fails it.
        if (closed) {
            failAsClosed(job);
        } else {
            loop.execute(() -> {
                job.runOn(lanes);
                tickWhilePending();
            });
        }
        return request;
    }

    private void tickWhilePending() {
        if (!ticking && !closed && pending.get() > 0) {
            ticking = true;
            loop.after(TICK, () -> {
                ticking = false;
                tickWhilePending();
                if (!closed) {
                    lanes.forEach(Lane::tick);
                }
            });
        }
    }

    /** Comes before completing a request, so that an action that depends on it finds the place free. */
    void release(Job<?> job) {
        if (jobs.remove(job)) {
            pending.decrementAndGet();
        }
    }

    void countReceived() {
        received.incrementAndGet();
    }

    /** Merges anew. Only endpoints that work count, or a dead one could keep the level too high for the rest. */
    void reconsiderConfig() {
        List<Lane> counted = lanesIn(State.UP);
        if (counted.isEmpty()) {
            counted = lanesIn(State.FAILING);
        }
        List<GatewayConfig> configs = (counted.isEmpty() ? lanes : counted)
                .stream()
                        .map(lane -> lane.limits)
                        .sorted(Comparator.comparingLong(Limits::receivedNanos))
                        .map(Limits::config)
                        .toList();
        EventLoop.guarded(() -> {
            GatewayConfig next = options.configMerger().merge(configs);
            if (!next.equals(merged)) {
                merged = next;
                options.listener().onConfig(next);
            }
        });
    }

    private List<Lane> lanesIn(State state) {
        return lanes.stream().filter(lane -> lane.health.state() == state).toList();
    }

    void notice(ServiceRequest<?> request, ServiceException error) {
        tell(listener -> listener.onNotice(request, error));
    }

    void tell(Consumer<ServiceListener> event) {
        EventLoop.guarded(() -> event.accept(options.listener()));
    }

    GatewayConfig config() {
        return merged;
    }

    int maxLevel() {
        return merged.maxLevel().orElse(AggregationChain.MAX_LEVEL);
    }

    int pendingCount() {
        return pending.get();
    }

    long receivedCount() {
        return received.get();
    }

    List<EndpointStatus> endpoints() {
        return lanes.stream().map(Lane::status).toList();
    }

    void close() {
        synchronized (this) {
            closed = true;
            loop.execute(() -> lanes.forEach(Lane::close));
        }
        loop.stop();
        jobs.forEach(Dispatcher::failAsClosed);
    }

    private static void failAsClosed(Job<?> job) {
        job.refuse(Reason.CLOSED, "the service is closed");
    }
}

package io.ledgerstamp.ksi.service;

import io.ledgerstamp.ksi.AggregationChain;
import io.ledgerstamp.ksi.internal.pdu.ServiceKind;
import io.ledgerstamp.ksi.service.EndpointStatus.State;
import io.ledgerstamp.ksi.service.ServiceException.Reason;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The common part of both services: takes requests from any thread, and gives each to every endpoint's lane. */
final class Dispatcher {
    /** How closely time-outs and quotas are followed. Requests and answers do not wait for it. */
    private static final Duration TICK = Duration.ofMillis(20);

    final ServiceKind service;
    final ServiceOptions options;
    final EventLoop loop;

    private final List<Lane> lanes;
    private final Set<Job<?>> jobs = ConcurrentHashMap.newKeySet();
    private final AtomicInteger pending = new AtomicInteger();
    private final AtomicLong sequence = new AtomicLong();
    private final AtomicLong received = new AtomicLong();
    private volatile GatewayConfig merged = GatewayConfig.UNKNOWN;
    private volatile boolean closed;

    Dispatcher(ServiceKind service, List<Endpoint> endpoints, ServiceOptions options) {
        if (endpoints.isEmpty()) {
            throw new IllegalArgumentException("a service needs at least one endpoint");
        }
        this.service = service;
        this.options = options;
        this.loop = new EventLoop("ksi-" + service.name().toLowerCase(Locale.ROOT));
        this.lanes =
                endpoints.stream().map(endpoint -> new Lane(this, endpoint)).toList();
        loop.repeat(TICK, () -> lanes.forEach(Lane::tick));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The action only tidies up.
    <T> ServiceRequest<T> submit(Question<T> question, @Nullable Object context) {
        ServiceRequest<T> request = new ServiceRequest<>(context);
        int room = options.requestCacheSize();
        if (pending.getAndUpdate(count -> Math.min(room, count + 1)) >= room) {
            request.completeExceptionally(
                    new ServiceException(Reason.CACHE_FULL, "the request cache is full: " + room + " are pending"));
            return request;
        }
        Job<T> job = new Job<>(this, sequence.incrementAndGet(), loop.nowNanos(), question, request);
        jobs.add(job);
        request.whenComplete((answer, failure) -> {
            release(job);
            loop.execute(job::withdraw);
        });
        // Read after the job was added, so that either this thread or the closing one fails it.
        if (closed) {
            failAsClosed(job);
        } else {
            loop.execute(() -> job.start(lanes));
        }
        return request;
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
        closed = true;
        loop.execute(() -> lanes.forEach(Lane::close));
        loop.stop();
        jobs.forEach(Dispatcher::failAsClosed);
    }

    private static void failAsClosed(Job<?> job) {
        job.fail(new ServiceException(Reason.CLOSED, "the service is closed"));
    }
}

package io.ledgerstamp.ksi.service;

import io.ledgerstamp.internal.Daemons;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A service's one thread. All queues, connections and timers belong to it, so none of them needs a lock. */
final class EventLoop implements Executor {
    private static final Logger LOG = LoggerFactory.getLogger(EventLoop.class);

    private final long originNanos = System.nanoTime();
    private final ScheduledThreadPoolExecutor thread;
    private final ExecutorService helpers;

    EventLoop(String name) {
        thread = new ScheduledThreadPoolExecutor(1, Daemons.named(name));
        helpers = Executors.newCachedThreadPool(Daemons.named(name + "-connect"));
    }

    /** Nanoseconds since the loop began: never negative, so that times can be compared directly. */
    long nowNanos() {
        return System.nanoTime() - originNanos;
    }

    /** Runs the task on the loop, or drops it if the loop has stopped. */
    @Override
    public void execute(Runnable task) {
        submit(thread, task);
    }

    /** Runs a step that may block on another thread. */
    void offload(Runnable task) {
        submit(helpers, task);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The task is guarded, and ends with the loop.
    void repeat(Duration pause, Runnable task) {
        thread.scheduleWithFixedDelay(() -> guarded(task), 0, pause.toNanos(), TimeUnit.NANOSECONDS);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // As above.
    void after(Duration pause, Runnable task) {
        submit(step -> thread.schedule(step, pause.toNanos(), TimeUnit.NANOSECONDS), task);
    }

    /** Takes no more tasks; those already given still run. */
    void stop() {
        thread.shutdown();
        helpers.shutdownNow();
    }

    private static void submit(Executor executor, Runnable task) {
        try {
            executor.execute(() -> guarded(task));
        } catch (RejectedExecutionException e) {
            LOG.trace("Dropped an event that came after the service was closed");
        }
    }

    /** A fault in one step, or in a caller's listener, must not end the service. */
    static void guarded(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException | Error e) {
            LOG.error("Unexpected failure in the KSI client", e);
        }
    }
}

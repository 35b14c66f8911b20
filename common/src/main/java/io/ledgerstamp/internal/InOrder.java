package io.ledgerstamp.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Spreads work over all cores, and hands over the results on the caller's thread in the order in which the work was
 * given. What work throws is thrown there in its turn. For one thread, which helps whenever it has to wait.
 */
public final class InOrder {
    private static final int HELPERS = Runtime.getRuntime().availableProcessors() - 1;
    private static final Executor THREADS = Executors.newFixedThreadPool(Math.max(1, HELPERS), Daemons.named("helper"));

    /** Handing work to another thread costs more than a small item does, so items travel together. */
    private static final int CHUNK_BYTES = 64 << 10;

    private static final int ITEM_BYTES = 512;
    private static final long MAX_PENDING_BYTES = 16 << 20;

    private record Chunk(FutureTask<List<Runnable>> task, long bytes) {}

    private final Deque<Chunk> pending = new ArrayDeque<>();
    private List<Supplier<Runnable>> open = new ArrayList<>();
    private long openBytes;
    private long pendingBytes;

    /**
     * Adds work that any thread may do.
     *
     * @param bytes about how many it holds on to until its result is received
     */
    public <T> void add(long bytes, Supplier<T> work, Consumer<T> receiver) {
        open.add(() -> {
            T result = work.get();
            return () -> receiver.accept(result);
        });
        openBytes += bytes + ITEM_BYTES;
        if (openBytes >= CHUNK_BYTES) {
            closeChunk();
            while (!pending.isEmpty()
                    && (pending.size() > 4 * HELPERS
                            || pendingBytes > MAX_PENDING_BYTES
                            || pending.element().task().isDone())) {
                receiveFirst();
            }
        }
    }

    /** Adds a step that the caller's thread takes in its turn. */
    public void then(long bytes, Runnable step) {
        add(bytes, () -> step, Runnable::run);
    }

    /** Returns once every result has been received. More work may follow. */
    public void finish() {
        if (!open.isEmpty()) {
            closeChunk();
        }
        while (!pending.isEmpty()) {
            receiveFirst();
        }
    }

    private void closeChunk() {
        List<Supplier<Runnable>> items = open;
        Chunk chunk = new Chunk(new FutureTask<>(() -> work(items)), openBytes);
        open = new ArrayList<>();
        openBytes = 0;
        pending.add(chunk);
        pendingBytes += chunk.bytes();
        if (HELPERS > 0) {
            THREADS.execute(chunk.task());
        }
    }

    private void receiveFirst() {
        Chunk first = pending.element();
        // A task that another thread has begun returns at once.
        pending.stream()
                .takeWhile(chunk -> !first.task().isDone())
                .forEach(chunk -> chunk.task().run());
        pending.remove();
        pendingBytes -= first.bytes();
        try {
            first.task().get().forEach(Runnable::run);
        } catch (ExecutionException e) {
            throw (Error) Futures.unwrap(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted");
        }
    }

    private static List<Runnable> work(List<Supplier<Runnable>> items) {
        List<Runnable> results = new ArrayList<>(items.size());
        try {
            items.forEach(item -> results.add(item.get()));
        } catch (RuntimeException e) {
            results.add(() -> {
                throw e;
            });
        }
        return results;
    }
}

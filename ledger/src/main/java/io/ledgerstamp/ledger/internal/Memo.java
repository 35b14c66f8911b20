package io.ledgerstamp.ledger.internal;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Remembers a pure function's recent results, each in the one slot that its argument's hash picks. A cache that keeps
 * an order of use would cost more than the functions here do. Any thread may call it, and a race costs only a repeat.
 */
public final class Memo<V> {
    private static final int SLOTS = 1 << 15;

    private record Entry<V>(byte[] argument, V result) {}

    private final AtomicReferenceArray<@Nullable Entry<V>> slots = new AtomicReferenceArray<>(SLOTS);
    private final Function<byte[], V> function;

    public Memo(Function<byte[], V> function) {
        this.function = function;
    }

    public V of(byte[] argument) {
        int slot = Arrays.hashCode(argument) & (SLOTS - 1);
        Entry<V> known = slots.getAcquire(slot);
        if (known == null || !Arrays.equals(known.argument(), argument)) {
            known = new Entry<>(argument.clone(), function.apply(argument));
            slots.setRelease(slot, known);
        }
        return known.result();
    }
}

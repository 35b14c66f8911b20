package io.ledgerstamp.cli.frame;

import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * Turns SIGINT and SIGTERM into a request to stop. A shutdown hook would not do: with one, the JVM exits with 143
 * however cleanly the command ends.
 */
final class StopSignals {
    private static final Map<String, Integer> STATUS_BY_SIGNAL = Map.of("INT", 130, "TERM", 143);
    private static final CompletableFuture<Void> REQUESTED = new CompletableFuture<>();

    static {
        STATUS_BY_SIGNAL.forEach((signal, status) -> handle(signal, () -> {
            if (REQUESTED.isDone()) {
                Runtime.getRuntime().halt(status);
            }
            REQUESTED.complete(null);
        }));
    }

    private StopSignals() {}

    static CompletableFuture<Void> catchThem() {
        return REQUESTED.copy();
    }

    /** By reflection, because the compiler's warning about sun.misc cannot be switched off. */
    private static void handle(String name, Runnable action) {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            Object proxy = Proxy.newProxyInstance(
                    StopSignals.class.getClassLoader(), new Class<?>[] {handler}, (self, method, arguments) -> {
                        if (method.getDeclaringClass() == Object.class) {
                            return method.invoke(action, arguments);
                        }
                        action.run();
                        return null;
                    });
            signal.getMethod("handle", signal, handler)
                    .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("this JVM does not let SIG" + name + " be handled", e);
        }
    }
}

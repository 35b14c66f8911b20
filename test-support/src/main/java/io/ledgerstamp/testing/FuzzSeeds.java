package io.ledgerstamp.testing;

import java.nio.file.Path;

/** Has a fuzz target write its first corpus. {@code .ci/fuzz} runs it with the target's class and a folder. */
public final class FuzzSeeds {
    private FuzzSeeds() {}

    public static void main(String[] arguments) throws ReflectiveOperationException {
        Class.forName(arguments[0]).getMethod("writeSeeds", Path.class).invoke(null, Path.of(arguments[1]));
    }
}

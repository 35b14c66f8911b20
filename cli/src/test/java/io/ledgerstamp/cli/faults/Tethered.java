package io.ledgerstamp.cli.faults;

import io.ledgerstamp.cli.Main;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/** The {@code ledgerstamp} command, which ends when the test that holds its standard input does, however that ends. */
public final class Tethered {
    private Tethered() {}

    public static void main(String[] arguments) {
        Thread tether = new Thread(Tethered::haltAtEndOfInput, "tether");
        tether.setDaemon(true);
        tether.start();
        Main.main(arguments);
    }

    private static void haltAtEndOfInput() {
        try {
            System.in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            Runtime.getRuntime().halt(1);
        }
    }
}

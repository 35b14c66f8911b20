package io.ledgerstamp.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.ledgerstamp.internal.AtomicFile;
import io.ledgerstamp.internal.FileLocks;
import io.ledgerstamp.sandbox.host.Ports;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.net.InetAddress;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The sandbox's folder. Several processes may share one, each with services of its own, so every service has its own
 * lock, ports and part of the settings.
 */
final class DataFolder {
    private static final String HEADING =
            "# Written by the sandbox at each start. Its stamps prove nothing to outsiders.";

    private final Path root;
    private final Path notes;

    DataFolder(Path folder) throws IOException {
        root = Files.createDirectories(folder.toAbsolutePath().normalize());
        notes = Files.createDirectories(root.resolve("services")).toRealPath();
    }

    Path resolve(String name) {
        return root.resolve(name);
    }

    Path settingsFile() {
        return root.resolve("ledgerstamp.properties");
    }

    /** Takes the service for this sandbox, until the result is closed or the process ends. */
    Closeable claim(Service service) throws IOException {
        return FileLocks.tryLock(notes, service + ".lock")
                .orElseThrow(
                        () -> new IOException("another sandbox is already running the " + service + " of " + root));
    }

    /** The port of the last run, or else a free one. */
    int keptOrFreePort(Port port, InetAddress address) throws IOException {
        Path file = portFile(port);
        if (!Files.exists(file)) {
            return Ports.free(address);
        }
        String text = Files.readString(file).strip();
        if (!text.matches("[1-9]\\d{0,4}") || Integer.parseInt(text) > 65_535) {
            throw new IOException(file + " does not hold a port number; delete it to get a new port");
        }
        return Integer.parseInt(text);
    }

    void keepPort(Port port, int number) throws IOException {
        AtomicFile.write(portFile(port), (number + "\n").getBytes(UTF_8));
    }

    void keepSettings(Service service, Map<String, String> settings) throws IOException {
        AtomicFile.write(notes.resolve(service + ".properties"), text(settings));
    }

    /** Writes the settings of every service that has ever run in this folder, and these, and returns them. */
    Map<String, String> publishSettings(Map<String, String> more) throws IOException {
        synchronized (DataFolder.class) {
            try (FileChannel channel = FileChannel.open(notes.resolve("settings.lock"), CREATE, WRITE);
                    FileLock lock = channel.lock()) {
                Map<String, String> settings = new TreeMap<>(more);
                for (Service service : Service.values()) {
                    read(notes.resolve(service + ".properties"), settings);
                }
                AtomicFile.write(settingsFile(), text(settings));
                return settings;
            }
        }
    }

    private Path portFile(Port port) {
        return notes.resolve(port.name().toLowerCase(Locale.ROOT).replace('_', '-') + ".port");
    }

    private static void read(Path file, Map<String, String> into) throws IOException {
        if (Files.exists(file)) {
            Properties properties = new Properties();
            try (Reader reader = Files.newBufferedReader(file)) {
                properties.load(reader);
            }
            properties.forEach((name, value) -> into.put(name.toString(), value.toString()));
        }
    }

    /** Sorted, undated, and without the needless escapes that would trip up a script that cuts out a URL. */
    private static byte[] text(Map<String, String> settings) throws IOException {
        Properties properties = new Properties();
        properties.putAll(settings);
        StringWriter stored = new StringWriter();
        properties.store(stored, null);
        return stored.toString()
                .lines()
                .filter(line -> !line.startsWith("#"))
                .map(line -> line.replaceAll("\\\\([:=])", "$1"))
                .sorted()
                .collect(Collectors.joining("\n", HEADING + "\n", "\n"))
                .getBytes(UTF_8);
    }
}

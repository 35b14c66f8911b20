package io.ledgerstamp.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The stores that a dead instance has left and must find again. Kafka Streams runs RocksDB without a write-ahead log,
 * so a task with a store that has never flushed its changelog offset has nothing to keep, and starts afresh.
 *
 * @param identities the random identity that RocksDB gives each new database, by the file that holds it
 */
record StoresOnDisk(Map<Path, String> identities) {
    /** A file of offsets is far smaller. */
    private static final int MAX_OFFSETS_FILE_BYTES = 16 << 10;

    static StoresOnDisk in(Path state) throws IOException {
        Map<Path, List<Path>> storesByTask;
        try (Stream<Path> files = Files.walk(state)) {
            storesByTask = files.filter(file -> file.endsWith("IDENTITY"))
                    .map(Path::getParent)
                    .collect(Collectors.groupingBy(Path::getParent));
        }
        Map<Path, String> identities = new TreeMap<>();
        for (List<Path> stores : storesByTask.values()) {
            if (stores.stream().allMatch(StoresOnDisk::hasFlushedAnOffset)) {
                for (Path store : stores) {
                    identities.put(store.resolve("IDENTITY"), Files.readString(store.resolve("IDENTITY")));
                }
            }
        }
        return new StoresOnDisk(identities);
    }

    void requireKept() {
        identities.forEach((file, identity) ->
                assertThat(file).as("a store that must not be wiped").hasContent(identity));
    }

    private static boolean hasFlushedAnOffset(Path store) {
        try (Stream<Path> files = Files.list(store)) {
            for (Path file : files.toList()) {
                if (file.toString().endsWith(".sst")
                        && Files.size(file) < MAX_OFFSETS_FILE_BYTES
                        && Files.readString(file, StandardCharsets.ISO_8859_1).contains("-changelog-")) {
                    return true;
                }
            }
            return false;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

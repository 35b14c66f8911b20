package io.ledgerstamp.cli;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The built distribution, whose commands run as real processes. Closing it kills those that are left. */
final class Installation implements AutoCloseable {
    private static final Path DIST = Path.of("target/dist/ledgerstamp").toAbsolutePath();

    record Launched(Process process, Path log) {
        String output() throws IOException {
            return Files.readString(log);
        }

        int exitStatus() throws InterruptedException {
            if (!process.waitFor(60, SECONDS)) {
                throw new AssertionError("the command did not end; see " + log);
            }
            return process.exitValue();
        }
    }

    private final Path home;
    private final Path workingFolder;
    private final List<Process> processes = new ArrayList<>();

    private Installation(Path home, Path workingFolder) {
        this.home = home;
        this.workingFolder = workingFolder;
    }

    static Installation whole(Path workingFolder) {
        return new Installation(DIST, workingFolder);
    }

    /** As in the production image, which has no lib/sandbox. */
    static Installation production(Path home, Path workingFolder) throws IOException {
        Path bin = Files.createDirectories(home.resolve("bin"));
        Files.copy(DIST.resolve("bin/ledgerstamp"), bin.resolve("ledgerstamp"), StandardCopyOption.COPY_ATTRIBUTES);
        Path lib = Files.createDirectories(home.resolve("lib"));
        try (Stream<Path> entries = Files.list(DIST.resolve("lib"))) {
            for (Path jar : entries.filter(Files::isRegularFile).toList()) {
                Files.createSymbolicLink(lib.resolve(jar.getFileName()), jar);
            }
        }
        return new Installation(home, Files.createDirectories(workingFolder));
    }

    Launched start(String... arguments) throws IOException {
        return start(Map.of("JAVA_OPTS", "-XX:TieredStopAtLevel=1"), List.of(arguments));
    }

    Launched start(Map<String, String> environment, List<String> arguments) throws IOException {
        Path log = Files.createTempFile(workingFolder, "command", ".log");
        ProcessBuilder builder = new ProcessBuilder(
                        home.resolve("bin/ledgerstamp").toString())
                .directory(workingFolder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.command().addAll(arguments);
        builder.environment().putAll(environment);
        Process process = builder.start();
        processes.add(process);
        return new Launched(process, log);
    }

    @Override
    public void close() {
        processes.forEach(process -> process.destroyForcibly().onExit().join());
    }
}

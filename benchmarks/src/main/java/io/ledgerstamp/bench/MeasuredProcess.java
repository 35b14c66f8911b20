package io.ledgerstamp.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A process that is measured. It ends when its standard input does, so it cannot outlive this one. */
final class MeasuredProcess implements AutoCloseable {
    /** @param cpu what all threads of the process have used so far, as the operating system counts it */
    record Moment(Duration cpu, long nanos) {
        static Moment of(ProcessHandle process) {
            return new Moment(process.info().totalCpuDuration().orElseThrow(), System.nanoTime());
        }

        Duration cpuSince(Moment earlier) {
            return cpu.minus(earlier.cpu);
        }

        Duration timeSince(Moment earlier) {
            return Duration.ofNanos(nanos - earlier.nanos);
        }
    }

    private final Process process;

    MeasuredProcess(Case measured, Class<?> main, List<String> arguments) throws IOException {
        this(List.of(), measured, main, arguments);
    }

    /** @param launcher the words before {@code java} */
    MeasuredProcess(List<String> launcher, Case measured, Class<?> main, List<String> arguments) throws IOException {
        String options = Objects.requireNonNull(
                System.getProperty(measured.isPeer() ? "peer.options" : "measured.options"),
                "start this with benchmarks/run, which gives the JVM options");
        List<String> command = new ArrayList<>(launcher);
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of(options.strip().split("\\s+")));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName(), measured.name()));
        command.addAll(arguments);
        process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    Moment now() {
        return Moment.of(process.toHandle());
    }

    /** Only Linux tells. */
    @Nullable
    Long peakResidentMib() throws IOException {
        Path status = Path.of("/proc", Long.toString(process.pid()), "status");
        return !Files.exists(status)
                ? null
                : Files.readAllLines(status).stream()
                        .filter(line -> line.startsWith("VmHWM:"))
                        .map(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024)
                        .findAny()
                        .orElse(null);
    }

    /** Waits for a line of its standard output with this start, and gives the rest of it. */
    String awaitLine(String start) throws IOException {
        return process.inputReader()
                .lines()
                .filter(line -> line.startsWith(start))
                .findFirst()
                .orElseThrow(() -> new IOException("the measured process ended early"))
                .substring(start.length());
    }

    void requireAlive() {
        if (!process.isAlive()) {
            throw ended();
        }
    }

    @Override
    public void close() throws IOException, InterruptedException {
        process.getOutputStream().close();
        if (!process.waitFor(1, TimeUnit.MINUTES)) {
            process.destroyForcibly();
            throw new IllegalStateException("the measured process did not stop");
        }
        if (process.exitValue() != 0) {
            throw ended();
        }
    }

    private IllegalStateException ended() {
        return new IllegalStateException("the measured process ended with " + process.exitValue());
    }
}

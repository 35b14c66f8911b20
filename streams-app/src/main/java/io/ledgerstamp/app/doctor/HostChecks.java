package io.ledgerstamp.app.doctor;

import io.ledgerstamp.app.config.HttpSettings;
import io.ledgerstamp.app.config.PipelineSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.http.HttpServer;
import io.ledgerstamp.internal.FileLocks;
import io.ledgerstamp.internal.UserFiles;
import java.io.Closeable;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** This machine's clock, disk and port. */
final class HostChecks {
    /** Above the time that the calls to the anchors take. */
    private static final Duration NOTABLE_SKEW = Duration.ofSeconds(30);

    /** Tokens are refused beyond this, and searches by time allow no more. */
    private static final Duration HARMFUL_SKEW = Duration.ofMinutes(5);

    private static final long LITTLE_MEBIBYTES = 1024;

    private HostChecks() {}

    static void clock(Optional<Duration> ahead, Examination examination) {
        if (ahead.isEmpty()) {
            examination.warn("clock", "it was not checked, since no anchor has given its time");
            return;
        }
        Duration skew = ahead.get().abs();
        String wrong = "it is %d s %s the anchor's; synchronize it, for instance with NTP"
                .formatted(skew.toSeconds(), ahead.get().isNegative() ? "behind" : "ahead of");
        if (skew.compareTo(HARMFUL_SKEW) > 0) {
            examination.fail("clock", wrong);
        } else if (skew.compareTo(NOTABLE_SKEW) > 0) {
            examination.warn("clock", wrong);
        } else {
            examination.ok("clock", "it is within " + NOTABLE_SKEW.toSeconds() + " s of the anchor's");
        }
    }

    static void disk(Settings settings, Examination examination) {
        folder(PipelineSettings.STATE_DIR.name(), settings.get(PipelineSettings.STATE_DIR), examination);
        folder("java.io.tmpdir", Path.of(System.getProperty("java.io.tmpdir")), examination);
    }

    /** Only warnings, since it may be this deployment's own instance that is running here. */
    static void neighbours(Settings settings, Examination examination) {
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(HttpServer.check(settings));
            examination.ok("port", HttpSettings.PORT + " is free");
        } catch (IOException e) {
            examination.warn(
                    "port",
                    "%s: cannot listen on %d (%s); a further instance needs another"
                            .formatted(HttpSettings.PORT, settings.get(HttpSettings.PORT), e.getMessage()));
        }
        Path folder = settings.get(PipelineSettings.STATE_DIR);
        if (Files.exists(folder.resolve(PipelineSettings.STATE_LOCK))) {
            try (Closeable lock =
                    FileLocks.tryLock(folder, PipelineSettings.STATE_LOCK).orElse(null)) {
                if (lock == null) {
                    examination.warn(
                            "disk",
                            "%s: an instance is using %s; a further one needs another"
                                    .formatted(PipelineSettings.STATE_DIR, folder));
                }
            } catch (IOException e) {
                examination.fail(
                        "disk",
                        "%s: cannot lock %s (%s); choose another"
                                .formatted(PipelineSettings.STATE_DIR, folder, UserFiles.reason(e)));
            }
        }
    }

    private static void folder(String setting, Path folder, Examination examination) {
        Path existing = folder.toAbsolutePath();
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        long free = existing.toFile().getUsableSpace() >> 20;
        String room = "%s: %s has %d MiB free".formatted(setting, folder, free);
        if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
            examination.fail(
                    "disk",
                    "%s: %s is no folder that this user may write to; choose another".formatted(setting, existing));
        } else if (free < LITTLE_MEBIBYTES) {
            examination.warn("disk", room + "; make room, or choose another");
        } else {
            examination.ok("disk", room);
        }
    }
}

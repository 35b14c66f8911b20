package io.ledgerstamp.app.pipeline;

import io.ledgerstamp.app.config.PipelineSettings;
import io.ledgerstamp.app.config.SettingException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Holds {@code state.dir} for one instance, so that a clash stops start-up instead of failing a pipeline later. */
public final class StateFolder implements AutoCloseable {
    private final FileChannel lock;

    private StateFolder(FileChannel lock) {
        this.lock = lock;
    }

    public static StateFolder claim(Path folder) {
        try {
            Files.createDirectories(folder);
            FileChannel file = FileChannel.open(
                    folder.resolve("instance.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (!tryLock(file)) {
                file.close();
                throw new SettingException(PipelineSettings.STATE_DIR, "another instance is using " + folder);
            }
            return new StateFolder(file);
        } catch (IOException e) {
            throw new SettingException(
                    PipelineSettings.STATE_DIR,
                    "cannot write to the folder " + folder + " (" + e.getClass().getSimpleName() + ")");
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    private static boolean tryLock(FileChannel file) throws IOException {
        try {
            return file.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }
}

package io.ledgerstamp.cli.frame;

import io.ledgerstamp.app.config.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The mixin for {@code --config} and {@code --set}. */
public final class ConfigOptions {
    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "A properties file of settings. LEDGERSTAMP_* variables override it.")
    private @Nullable Path file;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "One setting, which overrides the file and the variables. May be repeated.")
    private List<String> overrides = new ArrayList<>();

    /** Reads the settings, and applies those about logging. */
    public Settings load(Console console) {
        return load(console, List.of());
    }

    /**
     * Reads the settings, and applies those about logging.
     *
     * @param lastWords each as {@code NAME=VALUE}, from options that stand for a setting
     */
    public Settings load(Console console, List<String> lastWords) {
        List<String> all = new ArrayList<>(overrides);
        all.addAll(lastWords);
        Settings settings = Settings.load(file, console.environment(), all);
        Logging.apply(settings);
        return settings;
    }
}

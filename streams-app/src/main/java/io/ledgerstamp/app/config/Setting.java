package io.ledgerstamp.app.config;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One setting. {@link Settings} finds it by being a constant of one of the {@code *Settings} classes.
 *
 * @param parser throws {@link IllegalArgumentException} saying what it expects, without quoting the value
 * @param defaultText the default as a user would write it, or null if there is none
 * @param secret whether it is never printed
 * @param description its row in the manual
 */
public record Setting<T>(
        String name, Function<String, T> parser, @Nullable String defaultText, boolean secret, String description) {

    public static <T> Setting<T> of(String name, Function<String, T> parser, String defaultText, String description) {
        return new Setting<>(name, parser, defaultText, false, description);
    }

    public static <T> Setting<T> optional(String name, Function<String, T> parser, String description) {
        return new Setting<>(name, parser, null, false, description);
    }

    public static <T> Setting<T> secret(String name, Function<String, T> parser, String description) {
        return new Setting<>(name, parser, null, true, description);
    }

    @Override
    public String toString() {
        return name;
    }
}

package io.ledgerstamp.app.config;

import java.util.Locale;

/**
 * A name and a value as a user wrote them.
 *
 * @param origin where, for messages: a file and line, a variable or a flag
 * @param fromFile whether the value is the content of a {@code NAME.file}, which no message may quote
 */
record Assignment(String name, String value, String origin, boolean fromFile) {
    Assignment {
        name = name.strip().toLowerCase(Locale.ROOT);
        value = value.strip();
    }

    Assignment(String name, String value, String origin) {
        this(name, value, origin, false);
    }

    SettingException refused(String problem) {
        return new SettingException(name + " (" + origin + "): " + problem);
    }

    @Override
    public String toString() {
        return name + " (" + origin + ")";
    }
}

package io.ledgerstamp.app.config;

import java.util.Locale;

/**
 * A name and a value as a user wrote them.
 *
 * @param origin where, for messages: a file and line, a variable or a flag
 */
record Assignment(String name, String value, String origin) {
    Assignment {
        name = name.strip().toLowerCase(Locale.ROOT);
        value = value.strip();
    }

    SettingException refused(String problem) {
        return new SettingException(name + " (" + origin + "): " + problem);
    }

    @Override
    public String toString() {
        return name + " (" + origin + ")";
    }
}

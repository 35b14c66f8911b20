package io.ledgerstamp.cli.frame;

import java.util.Locale;

/** Makes text from outside safe to show. */
public final class Text {
    private Text() {}

    /**
     * Escapes whatever could move the cursor, start a line or reorder what is shown. The escapes are JSON's, so a
     * line of JSON keeps its meaning.
     */
    public static String printable(String text) {
        StringBuilder escaped = null;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (isUnsafe(c)) {
                if (escaped == null) {
                    escaped = new StringBuilder().append(text, 0, i);
                }
                escaped.append(escape(c));
            } else if (escaped != null) {
                escaped.append(c);
            }
        }
        return escaped == null ? text : escaped.toString();
    }

    /** A number with its thousands marked, the same in every locale. */
    public static String count(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    private static boolean isUnsafe(char c) {
        boolean separatorOrDirection = (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
        return Character.isISOControl(c) || separatorOrDirection;
    }

    private static String escape(char c) {
        return switch (c) {
            case '\n' -> "\\n";
            case '\r' -> "\\r";
            case '\t' -> "\\t";
            default -> String.format("\\u%04X", (int) c);
        };
    }
}

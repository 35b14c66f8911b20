package io.ledgerstamp.ledger.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.ledgerstamp.ledger.Reason;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A line put before an item's text to keep it refused. Away from its file, a CSV row or a piece of a document may read
 * differently, or even cleanly.
 */
final class RefusalNote {
    private static final String MARK = "!refused ";
    private static final int LONGEST_MESSAGE = 400;
    private static final Pattern NOTE = Pattern.compile(MARK + "([A-Z_]{1,40}) ([ -~]{1," + LONGEST_MESSAGE + "})\n");

    private RefusalNote() {}

    static byte[] before(byte[] text, Reading.Refused refusal) {
        String message = refusal.message().replaceAll("[^ -~]", "?");
        String line = MARK
                + refusal.reason().name()
                + ' '
                + message.substring(0, Math.min(message.length(), LONGEST_MESSAGE))
                + '\n';
        byte[] value = Arrays.copyOf(line.getBytes(ISO_8859_1), line.length() + text.length);
        System.arraycopy(text, 0, value, line.length(), text.length);
        return value;
    }

    static Reading.@Nullable Refused in(byte[] value) {
        if (value[0] != MARK.charAt(0)) {
            return null;
        }
        Matcher note = NOTE.matcher(new String(value, 0, Math.min(value.length, 2 * LONGEST_MESSAGE), ISO_8859_1));
        if (!note.lookingAt()) {
            return null;
        }
        Reason reason = Arrays.stream(Reason.values())
                .filter(known -> known.name().equals(note.group(1)))
                .findAny()
                .orElse(Reason.UNREADABLE);
        return new Reading.Refused(reason, note.group(2));
    }
}

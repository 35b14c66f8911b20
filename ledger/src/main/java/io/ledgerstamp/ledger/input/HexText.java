package io.ledgerstamp.ledger.input;

import java.util.HexFormat;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Hex as people paste it: in either case, quoted, spaced, or behind {@code 0x} or PostgreSQL's {@code \x}. */
final class HexText {
    static final int HASH_DIGITS = 64;

    /** The byte-order mark, the zero-width and no-break spaces, and typographic quotes: in UTF-8, then in cp1252. */
    private static final Pattern DECORATION = Pattern.compile(
            "\u00EF\u00BB\u00BF|\u00E2\u0080[\u008B\u0098\u0099\u009C\u009D]|\u00C2\u00A0|[\\s\"'`\u00A0\u0091-\u0094]");

    private static final Pattern PREFIX = Pattern.compile("^(0[xX]|\\\\x)");

    private HexText() {}

    /** The bytes, if the text is an even number of hex digits with nothing but a line end after them. */
    static byte @Nullable [] plain(byte[] text) {
        int length = text.length;
        while (length > 0 && (text[length - 1] == '\n' || text[length - 1] == '\r')) {
            length--;
        }
        if (length == 0 || length % 2 != 0 || !HexFormat.isHexDigit(text[0])) {
            return null;
        }
        byte[] bytes = new byte[length / 2];
        for (int i = 0; i < bytes.length; i++) {
            int high = text[2 * i];
            int low = text[2 * i + 1];
            if (!HexFormat.isHexDigit(high & 0xFF) || !HexFormat.isHexDigit(low & 0xFF)) {
                return null;
            }
            bytes[i] = (byte) (HexFormat.fromHexDigit(high) << 4 | HexFormat.fromHexDigit(low));
        }
        return bytes;
    }

    /** The text without decoration. It may still hold anything else. */
    static String bare(String text) {
        if (leadingDigits(text) == text.length()) {
            return text;
        }
        return PREFIX.matcher(DECORATION.matcher(text).replaceAll("")).replaceFirst("");
    }

    static boolean isHex(String bare) {
        return !bare.isEmpty() && leadingDigits(bare) == bare.length();
    }

    /** Whether this begins as every transaction does, with the TransactionType field, and is no mere hash. */
    static boolean looksLikeTransaction(String bare) {
        return bare.length() > HASH_DIGITS && bare.startsWith("1200") && isHex(bare);
    }

    static int leadingDigits(String text) {
        int count = 0;
        while (count < text.length() && HexFormat.isHexDigit(text.charAt(count))) {
            count++;
        }
        return count;
    }

    /** @param what names the text in a refusal */
    static byte[] decode(String text, String what) throws Unreadable {
        String bare = bare(text);
        int digits = leadingDigits(bare);
        if (bare.isEmpty()) {
            throw new Unreadable(what + " is empty");
        }
        if (digits < bare.length()) {
            throw new Unreadable(what + " is not hex: character " + (digits + 1) + " is no hex digit");
        }
        if (digits % 2 != 0) {
            throw new Unreadable(what + " has an odd number of hex digits (" + digits + "); it may have been cut");
        }
        return HexFormat.of().parseHex(bare);
    }
}

package io.ledgerstamp.cli.frame;

import io.ledgerstamp.ksi.KsiFormatException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Reads the values of options. A parser's refusal becomes a usage error that names the option. */
public final class OptionValues {
    private OptionValues() {}

    /** The error does not quote the value, which may hold a password. */
    public static <T> T reading(String option, Supplier<T> conversion) {
        try {
            return conversion.get();
        } catch (IllegalArgumentException | KsiFormatException e) {
            throw CommandFailure.usage(option + ": " + e.getMessage());
        }
    }

    /** The error quotes the value. */
    public static <T> T parse(String option, String value, Function<String, T> parser) {
        return reading(option + " " + value, () -> parser.apply(value.strip()));
    }

    public static <T> Set<T> parseAll(String option, List<String> values, Function<String, T> parser) {
        return values.stream().map(value -> parse(option, value, parser)).collect(Collectors.toSet());
    }

    /** A date in UTC, a time with its zone, or a Unix time. */
    public static Instant time(String option, String value) {
        return parse(option, value, OptionValues::instant);
    }

    private static Instant instant(String text) {
        // Eight digits are a date without its hyphens rather than a second of the early 1970s.
        if (text.matches("\\d{9,11}")) {
            return Instant.ofEpochSecond(Long.parseLong(text));
        }
        try {
            return text.length() <= "2026-01-31".length()
                    ? LocalDate.parse(text).atStartOfDay().toInstant(ZoneOffset.UTC)
                    : OffsetDateTime.parse(text.toUpperCase(Locale.ROOT).replace(' ', 'T'))
                            .toInstant();
        } catch (DateTimeParseException e) {
            throw new IllegalArgumentException("expected 2026-01-31, 2026-01-31T12:00:00Z or a Unix time", e);
        }
    }
}

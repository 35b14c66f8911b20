package io.ledgerstamp.cli;

import io.ledgerstamp.cli.frame.CommandFailure;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Reads options with parsers that throw {@link IllegalArgumentException}, and names the option if they do. */
final class OptionValues {
    private OptionValues() {}

    static <T> T parse(String option, String value, Function<String, T> parser) {
        try {
            return parser.apply(value.strip());
        } catch (IllegalArgumentException e) {
            throw CommandFailure.usage(option + " " + value + ": " + e.getMessage());
        }
    }

    static <T> Set<T> parseAll(String option, List<String> values, Function<String, T> parser) {
        return values.stream().map(value -> parse(option, value, parser)).collect(Collectors.toSet());
    }
}

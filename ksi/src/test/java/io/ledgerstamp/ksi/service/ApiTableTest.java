package io.ledgerstamp.ksi.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.ledgerstamp.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ApiTableTest {
    /** Functions have a part in lower case, which among types only those ending in _en and _t do. */
    private static final Pattern FUNCTION_OR_CONSTANT =
            Pattern.compile("\\bKSI_((\\w+_)?(?!en\\b|t\\b)[a-z][A-Za-z0-9]*|(ASYNC|VERIFY)_\\w+)\\b");

    @ParameterizedTest
    @ValueSource(strings = {"async-api", "async-tutorial", "signature-api", "signature-builder-api"})
    void allThatAPageOfTheCSdkNamesHasItsRow(String page) throws IOException {
        String reference = Files.readString(SharedData.path("../reference/ksi-" + page + ".txt"));
        List<String> rows =
                Files.readAllLines(SharedData.projectRoot().resolve("topology-docs/reference/ksi-api.md")).stream()
                        .filter(line -> line.startsWith("| `KSI_") && !line.matches(".*Not (kept|exposed).*"))
                        .toList();

        assertThat(rows.stream().flatMap(row -> names(row.split("\\|", -1)[1]).stream()))
                .containsAll(names(reference));
        assertThat(names(reference)).hasSizeGreaterThan(10);
    }

    private static List<String> names(String text) {
        return FUNCTION_OR_CONSTANT
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .distinct()
                .toList();
    }
}

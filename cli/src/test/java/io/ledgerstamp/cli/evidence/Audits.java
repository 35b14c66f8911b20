package io.ledgerstamp.cli.evidence;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ledgerstamp.cli.Cli;
import java.util.List;

/** Reads what {@code audit --json --summary} printed. */
final class Audits {
    private Audits() {}

    /** Each as its kind and its offset, or as its kind and "first-last". */
    static List<String> findings(Cli.Result audit) {
        return audit.jsonLines().stream()
                .filter(line -> line.has("kind"))
                .map(line -> line.path("kind").asText() + " " + line.path("offset")
                        + (line.path("offset").equals(line.path("last_offset")) ? "" : "-" + line.path("last_offset")))
                .toList();
    }

    static void assertFindings(Cli.Result audit, String... expected) {
        assertThat(findings(audit)).as("%s", audit).containsExactly(expected);
        assertThat(audit.status()).as("%s", audit).isEqualTo(1);
    }

    /** Returns the summary. */
    static JsonNode assertClean(Cli.Result audit) {
        assertThat(audit.status()).as("%s", audit).isZero();
        assertThat(audit.jsonLines()).hasSize(1);
        return audit.jsonLines().get(0).path("summary");
    }
}

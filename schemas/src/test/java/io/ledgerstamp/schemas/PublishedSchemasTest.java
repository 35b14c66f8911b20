package io.ledgerstamp.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the .avsc files against the generated classes, and against the copies kept from each release. */
class PublishedSchemasTest {
    private static final Path CURRENT = Path.of("src/main/avro");
    private static final Path RELEASED = Path.of("src/test/released");

    static List<Path> current() throws IOException {
        return schemaFilesIn(CURRENT);
    }

    static List<Path> released() throws IOException {
        return schemaFilesIn(RELEASED);
    }

    @ParameterizedTest
    @MethodSource("current")
    void whatIsRegisteredEqualsTheFileThatUsersRegisterByHand(Path file) throws Exception {
        Schema byHand = parse(file);
        Class<? extends SpecificRecord> generated =
                Class.forName(byHand.getFullName()).asSubclass(SpecificRecord.class);

        // As text, because a registry compares docs too.
        assertThat(Schemas.portable(Schemas.blankRecord(generated).getSchema())).hasToString(byHand.toString());
    }

    @ParameterizedTest
    @MethodSource("current")
    void everyFieldIsInSnakeCaseAndHasADoc(Path file) throws IOException {
        assertThat(Schemas.JSON.readTree(file.toFile()).findValues("fields").stream()
                        .flatMap(fields -> Stream.concat(Stream.of(fields), fields.findValues("fields").stream())))
                .isNotEmpty()
                .allSatisfy(fields -> assertThat(fields).allSatisfy(field -> {
                    assertThat(field.path("name").asText()).matches("[a-z][a-z0-9]*(_[a-z0-9]+)*");
                    assertThat(field.path("doc").asText())
                            .as("doc of " + field.path("name"))
                            .isNotBlank();
                }));
    }

    @ParameterizedTest
    @MethodSource("released")
    void oldAndNewConsumersReadEachOthersRecords(Path file) throws IOException {
        Schema released = parse(file);
        Schema current = parse(CURRENT.resolve(file.getFileName()));
        String advice = "If that version is not released yet, refresh its copies as topology-docs/topics.md says";

        assertThat(conflicts(current, released)).as(advice).isEmpty();
        assertThat(conflicts(released, current)).as(advice).isEmpty();
    }

    private static List<?> conflicts(Schema reader, Schema writer) {
        return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
                .getResult()
                .getIncompatibilities();
    }

    private static Schema parse(Path file) throws IOException {
        return new Schema.Parser().parse(file.toFile());
    }

    private static List<Path> schemaFilesIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.toString().endsWith(".avsc"))
                    .sorted()
                    .toList();
        }
    }
}

package io.ledgerstamp.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.RandomData;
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

        // As text, because a registry compares docs too.
        assertThat(Schemas.portable(Schemas.blankRecord(generatedClass(byHand)).getSchema()))
                .hasToString(byHand.toString());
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
    @MethodSource("current")
    void randomRecordsAreWrittenAsAvroWritesThem(Path file) throws Exception {
        Schema schema = parse(file);
        for (Object random : new RandomData(schema, 50, 1)) {
            makeDecimalsValid(random);
            ByteArrayOutputStream expected = new ByteArrayOutputStream();
            expected.write(new byte[WireFormat.HEADER_BYTES]);
            new GenericDatumWriter<>(schema).write(random, EncoderFactory.get().directBinaryEncoder(expected, null));

            assertThat(reencode(generatedClass(schema), schema, expected.toByteArray()))
                    .isEqualTo(expected.toByteArray());
        }
    }

    @ParameterizedTest
    @MethodSource("released")
    void oldAndNewConsumersReadEachOthersRecords(Path file) throws IOException {
        Schema released = parse(file);
        Schema current = parse(CURRENT.resolve(file.getFileName()));
        String advice = "If that version is not released yet, refresh its copies as CONTRIBUTING.md says";

        assertThat(conflicts(current, released)).as(advice).isEmpty();
        assertThat(conflicts(released, current)).as(advice).isEmpty();
    }

    /** A decimal's bytes must be a number in its shortest form, which random bytes need not be. */
    private static void makeDecimalsValid(Object value) {
        if (value instanceof Collection<?> items) {
            items.forEach(PublishedSchemasTest::makeDecimalsValid);
        } else if (value instanceof IndexedRecord record) {
            for (int i = 0; i < record.getSchema().getFields().size(); i++) {
                if (record.get(i) instanceof ByteBuffer bytes) {
                    record.put(
                            i,
                            ByteBuffer.wrap(BigInteger.valueOf(bytes.hashCode()).toByteArray()));
                }
                makeDecimalsValid(record.get(i));
            }
        }
    }

    private static Class<? extends SpecificRecord> generatedClass(Schema schema) throws ClassNotFoundException {
        return Class.forName(schema.getFullName()).asSubclass(SpecificRecord.class);
    }

    private static <T extends SpecificRecord> byte[] reencode(Class<T> type, Schema writer, byte[] value) {
        return RecordEncoder.of(type, 0).encode(RecordDecoder.of(type, writer).decode(value));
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

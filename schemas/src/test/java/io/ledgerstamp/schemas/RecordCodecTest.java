package io.ledgerstamp.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordCodecTest {
    private static final Schema WRITER = Schemas.portable(Stamp.getClassSchema());
    private static final RecordEncoder<Stamp> ENCODER = RecordEncoder.of(Stamp.class, 0x01020304);
    private static final RecordDecoder<Stamp> DECODER = RecordDecoder.of(Stamp.class, WRITER);

    @Property(seed = "1", tries = 100)
    void writesWhatAvrosOwnEncoderWrites(@ForAll long offset, @ForAll Random random) throws IOException {
        byte[] signature = new byte[random.nextInt(40_000)];
        random.nextBytes(signature);
        Stamp stamp = stamp(offset, signature);
        ByteArrayOutputStream expected = new ByteArrayOutputStream();
        expected.write(new byte[] {0, 1, 2, 3, 4});
        new SpecificDatumWriter<>(Stamp.class).write(stamp, EncoderFactory.get().directBinaryEncoder(expected, null));

        assertThat(ENCODER.encode(stamp)).isEqualTo(expected.toByteArray());
        assertThat(DECODER.decode(ENCODER.encode(stamp))).isEqualTo(stamp);
    }

    @Property(seed = "2", tries = 500)
    void aDamagedValueIsReadOrMalformedButNothingElse(@ForAll Random random) {
        byte[] value = ENCODER.encode(stamp(1, new byte[3]));
        for (int i = 0; i < 3; i++) {
            value[random.nextInt(value.length)] = (byte) random.nextInt();
        }
        try {
            assertThat(DECODER.decode(value).getSignature().remaining()).isLessThan(value.length);
        } catch (MalformedRecordException expected) {
            assertThat(expected).message().isNotBlank();
        }
    }

    @Test
    void refusesEveryCutAndAnAppendedByte() {
        byte[] value = ENCODER.encode(stamp(1, new byte[3]));
        for (int length = 0; length <= value.length + 1; length++) {
            byte[] changed = Arrays.copyOf(value, length);
            if (length != value.length) {
                assertThatThrownBy(() -> DECODER.decode(changed)).isInstanceOf(MalformedRecordException.class);
            }
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "`bytes`                          | F0FFFFFF0F   | cut short",
                "`string`                         | 01           | cut short",
                "{`type`:`array`,`items`:`null`}  | 80DAC40900   | more items",
                "{`type`:`array`,`items`:`long`}  | 80DAC40900   | cut short",
                "[`null`,`int`]                   | 04           | choice 2 of 2",
                "`R`                              | 00           | nested"
            })
    void refusesSizesThatTheValueCannotHold(String type, String hex, String problem) {
        Schema writer = new Schema.Parser()
                .parse(("{`type`:`record`,`name`:`R`,`fields`:[{`name`:`f`,`type`:" + type + "}]}").replace('`', '"'));

        assertThatThrownBy(() -> RecordDecoder.generic(writer).decode(framed(hex)))
                .isInstanceOf(MalformedRecordException.class)
                .hasMessageContaining(problem);
    }

    @Test
    void readsAnEnvelopeOfAnotherNameWithOtherFields() {
        Schema writer = SchemaBuilder.record("record")
                .fields()
                .requiredInt("extra")
                .optionalBytes("tx_blob")
                .endRecord();
        RecordDecoder<RawTransaction> decoder = RecordDecoder.of(RawTransaction.class, writer);

        assertThat(decoder.decode(framed("060202AB")))
                .isEqualTo(new RawTransaction(ByteBuffer.wrap(new byte[] {(byte) 0xAB}), null, null, null));
        assertThatThrownBy(() -> decoder.decode(framed("0600"))).isInstanceOf(MalformedRecordException.class);
    }

    @Test
    void refusesARecordOfAnotherKind() {
        assertThatThrownBy(() ->
                        RecordDecoder.of(RawTransaction.class, WRITER).decode(ENCODER.encode(stamp(1, new byte[1]))))
                .isInstanceOf(MalformedRecordException.class)
                .hasMessageContaining("tx_blob");
    }

    @Test
    void generatedAndGenericRecordsGiveTheSamePlainJson() {
        Stamp stamp = stamp(9, new byte[] {(byte) 0xAB, 1});
        GenericRecord generic = RecordDecoder.generic(WRITER).decode(ENCODER.encode(stamp));

        assertThat(PlainJson.toTree(stamp).toString())
                .isEqualTo(PlainJson.toTree(generic).toString())
                .isEqualTo("{\"source\":{\"topic\":\"t\\né\",\"partition\":2,\"offset\":9},\"hash\":null,"
                        + "\"document_sha256\":\"0203\",\"signing_time\":\"2023-11-14T22:13:20Z\","
                        + "\"batch_sequence\":4,\"sandbox\":true,\"signature\":\"AB01\"}");
    }

    @Test
    void avroTrustsTheGeneratedClasses() {
        Stamp stamp = stamp(1, new byte[1]);

        assertThat(Stamp.newBuilder(stamp).build()).isEqualTo(stamp);
    }

    private static byte[] framed(String hex) {
        return HexFormat.of().parseHex("0000000001" + hex);
    }

    private static Stamp stamp(long offset, byte[] signature) {
        return Stamp.newBuilder()
                .setSource(new Source("t\né", 2, offset))
                .setDocumentSha256(ByteBuffer.wrap(new byte[] {1, 2, 3, 4}, 1, 2))
                .setSigningTime(Instant.ofEpochSecond(1_700_000_000))
                .setBatchSequence(4)
                .setSandbox(true)
                .setSignature(ByteBuffer.wrap(signature))
                .build();
    }
}

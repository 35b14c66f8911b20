package io.ledgerstamp.ledger.signing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ledgerstamp.ledger.Drafts;
import io.ledgerstamp.ledger.FieldType;
import io.ledgerstamp.ledger.LedgerFormatException;
import io.ledgerstamp.ledger.Samples;
import io.ledgerstamp.ledger.Samples.Sample;
import io.ledgerstamp.ledger.StObject;
import io.ledgerstamp.ledger.crypto.Crypto;
import io.ledgerstamp.ledger.internal.ByteSink;
import io.ledgerstamp.ledger.internal.Bytes;
import io.ledgerstamp.ledger.internal.FieldIds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** No altered copy of a single-signed transaction is accepted. Each property tries every place in its sample. */
class AlterationTest {
    @Provide
    Arbitrary<Sample> signed() {
        return Samples.signed();
    }

    @Property(tries = 3, seed = "1")
    void noFlippedBitIsAccepted(@ForAll("signed") Sample sample) {
        assertThat(Outcomes.of(TransactionChecker.of(sample.definitions()), sample.blob()))
                .isEqualTo(Signing.SINGLE);
        for (int bit = 0; bit < 8 * sample.blob().length; bit++) {
            byte[] altered = sample.blob().clone();
            altered[bit / 8] ^= (byte) (1 << (bit % 8));
            assertRefused(sample, altered, bit % 9 == 0 ? Crypto.JAVA : Crypto.NATIVE);
        }
    }

    @Property(tries = 30, seed = "2")
    void noCutOrAppendedByteIsAccepted(@ForAll("signed") Sample sample) {
        byte[] blob = sample.blob();
        for (int length = 0; length < blob.length; length++) {
            assertRefused(sample, Arrays.copyOf(blob, length), Crypto.NATIVE);
            assertRefused(sample, Arrays.copyOfRange(blob, length + 1, blob.length), Crypto.NATIVE);
        }
        for (int extra = 0; extra < 256; extra++) {
            assertRefused(sample, Drafts.join(List.of(blob, new byte[] {(byte) extra})), Crypto.NATIVE);
        }
    }

    @Property(tries = 30, seed = "3")
    void noMovedDoubledRemovedOrPaddedFieldIsAccepted(@ForAll("signed") Sample sample) throws LedgerFormatException {
        List<byte[]> fields = Drafts.split(sample.blob());
        for (int from = 0; from < fields.size(); from++) {
            List<byte[]> removed = new ArrayList<>(fields);
            byte[] field = removed.remove(from);
            assertRefused(sample, Drafts.join(removed), Crypto.NATIVE);
            assertRefused(sample, inserted(fields, from, new byte[] {(byte) 0x99}), Crypto.NATIVE);
            for (int to = 0; to < fields.size(); to++) {
                assertRefused(sample, inserted(fields, to, field), Crypto.NATIVE);
                if (to != from) {
                    assertRefused(sample, inserted(removed, to, field), Crypto.NATIVE);
                }
            }
        }
    }

    /** The field goes in at its proper place, so only the signing rules can refuse it. */
    @Property(tries = 6, seed = "4")
    void noAddedFieldIsAccepted(@ForAll("signed") Sample sample) {
        Map<FieldType, String> blanks = Map.of(
                FieldType.UINT32,
                "0",
                FieldType.BLOB,
                "\"\"",
                FieldType.ACCOUNT,
                "\"\"",
                FieldType.OBJECT,
                "{}",
                FieldType.ARRAY,
                "[]");
        ObjectNode original = Drafts.decode(sample.definitions(), sample.blob());
        blanks.forEach((type, blank) -> {
            for (int code = 2; code < 80; code++) {
                String name =
                        sample.definitions().field(type.code() << 16 | code).name();
                if (!original.has(name)) {
                    assertRefused(
                            sample,
                            Drafts.encode(
                                    sample.definitions(), original.deepCopy().set(name, Drafts.json(blank))),
                            Crypto.NATIVE);
                }
            }
        });
    }

    @Property(tries = 10, seed = "5")
    void noLongerHeaderIsAccepted(@ForAll("signed") Sample sample) throws LedgerFormatException {
        String blob = Bytes.HEX.formatHex(sample.blob());
        String value = Bytes.HEX.formatHex(new ByteSink(80)
                .prefixed(StObject.parse(sample.blob()).value(FieldIds.TXN_SIGNATURE))
                .toBytes());
        for (String header : List.of("7004", "0407", "000704")) {
            assertRefused(sample, Bytes.HEX.parseHex(blob.replace("74" + value, header + value)), Crypto.NATIVE);
        }
    }

    private static byte[] inserted(List<byte[]> fields, int index, byte[] field) {
        List<byte[]> longer = new ArrayList<>(fields);
        longer.add(index, field);
        return Drafts.join(longer);
    }

    private static void assertRefused(Sample sample, byte[] altered, Crypto crypto) {
        assertThat(TransactionChecker.of(sample.definitions())
                        .withCrypto(crypto)
                        .check(altered))
                .as(() -> Bytes.HEX.formatHex(altered))
                .isInstanceOf(Verdict.Rejected.class);
    }
}

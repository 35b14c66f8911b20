package io.ledgerstamp.ledger.input;

import static io.ledgerstamp.ledger.input.Heard.BLOB;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ledgerstamp.ledger.Reason;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecordValueTest {
    @Test
    void binaryIsPassedOnWithoutACopy() {
        byte[] blob = HexFormat.of().parseHex(BLOB);

        assertThat(((Reading.Found) Heard.READER.read(blob)).blob()).isSameAs(blob);
    }

    @ParameterizedTest
    @ValueSource(strings = {"BLOB", "BLOB\r\n", " '0xBLOB' ", "TX", "[TX]", "{'result':{'transactions':[{'tx':TX}]}}"})
    void takesOneTransactionInAnyShape(String text) {
        assertThat(Heard.hex(((Reading.Found) read(text)).blob())).isEqualTo(BLOB);
        assertThat(Heard.READER.read(Heard.expand(text).getBytes(UTF_16))).isInstanceOf(Reading.Found.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"BLOB\nBLOB", "[TX,TX]", "TX TX", "{'transactions':[TX,TX,TX]}"})
    void refusesSeveralAndSaysSo(String text) {
        Reading.Refused refusal = (Reading.Refused) read(text);

        assertThat(refusal.reason()).isEqualTo(Reason.SEVERAL_TRANSACTIONS);
        assertThat(refusal.message()).contains("several transactions");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " \n", "[]", "{'transactions':[]}", "{'type':'ledgerClosed'}"})
    void refusesNone(String text) {
        assertThat(((Reading.Refused) read(text)).reason()).isEqualTo(Reason.NO_TRANSACTION);
    }

    @ParameterizedTest
    @ValueSource(strings = {"hello", "BLOB\nhello", "TX hello", "!refused NONSENSE hello\nBLOB"})
    void refusesATransactionWithAnythingUnreadableBesideIt(String text) {
        assertThat(((Reading.Refused) read(text)).reason()).isEqualTo(Reason.UNREADABLE);
    }

    private static Reading read(String text) {
        return Heard.READER.read(Heard.expand(text).getBytes(UTF_8));
    }
}

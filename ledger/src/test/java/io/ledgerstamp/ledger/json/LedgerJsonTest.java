package io.ledgerstamp.ledger.json;

import static io.ledgerstamp.ledger.Drafts.XAHAU;
import static io.ledgerstamp.ledger.Drafts.XRPL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.Drafts;
import io.ledgerstamp.ledger.LedgerFormatException;
import io.ledgerstamp.ledger.internal.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LedgerJsonTest {
    private static final String ISSUER = "rHb9CJAWyB4rj91VRWn96DkukG4bwdtyTh";
    private static final String ISSUER_HEX = "B5F762798A53D543A014CAF8B297CFF8F2F937E8";

    /** The prefixes are those that ripple-binary-codec 2.11.0 writes. */
    @ParameterizedTest
    @CsvSource({
        "0, 00",
        "1, 01",
        "191, BF",
        "192, C0",
        "193, C100",
        "194, C101",
        "448, C1FF",
        "449, C200",
        "12479, F0FE",
        "12480, F0FF",
        "12481, F10000",
        "12482, F10001",
        "78016, F1FFFF",
        "78017, F20000",
        "918743, FED416",
        "918744, FED417"
    })
    void readsAndWritesEveryBoundaryOfTheLengthPrefix(int length, String prefix) {
        assertBothWays(
                XRPL,
                Drafts.draft("{}").put("Domain", "5A".repeat(length)).put("Account", ISSUER),
                "77" + prefix + "5A".repeat(length) + "8114" + ISSUER_HEX);
    }

    /** From ripple-binary-codec 2.11.0. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'AssetsTotal':'9223372036854775807'} | 947FFFFFFFFFFFFFFF00000000
            {'AssetsTotal':'99e20'}               | 940DBD2FC137A3000000000004
            {'AssetsTotal':'-1.5'}                | 94EB2EEDF284EA0000FFFFFFEE
            {'AssetsTotal':'0'}                   | 94000000000000000080000000
            {'AssetsTotal':'1e-30'}               | 940DE0B6B3A7640000FFFFFFD0
            {'AssetsTotal':'123456789012e0'}      | 94112210F47DB4C200FFFFFFF9
            {'LoanScale':-3}                      | A1FFFFFFFD
            {'PermissionValue':'PaymentBurn'}     | 20340001000A
            {'PermissionValue':'Payment'}         | 203400000001
            {'MaximumAmount':'9223372036854775807'} | 30187FFFFFFFFFFFFFFF
            """)
    void agreesWithTheReferenceCodec(String json, String hex) {
        assertBothWays(XRPL, Drafts.draft(json), hex);
    }

    @ParameterizedTest
    @CsvSource({
        "9999999999999999e80, EC6386F26FC0FFFF",
        "-1000000000000000e-96, 80438D7EA4C68000",
        "0, 8000000000000000",
        "1, D4838D7EA4C68000"
    })
    void holdsTheWholeRangeOfIssuedValues(String value, String bits) {
        assertBothWays(XRPL, amount("USD", value), "61" + bits + "00".repeat(12) + "5553440000000000" + ISSUER_HEX);
    }

    @Test
    void aTokenNeverReadsAsTheNativeCoin() {
        String lookalike = "00".repeat(12) + "5852500000000000";
        assertBothWays(XRPL, amount(lookalike, "1"), "61D4838D7EA4C68000" + lookalike + ISSUER_HEX);
        assertBothWays(XAHAU, amount("XRP", "1"), "61D4838D7EA4C68000" + lookalike + ISSUER_HEX);
    }

    @Test
    void showsWhatHasNoNameByItsCodes() {
        assertBothWays(XRPL, Drafts.draft("{'TransactionType':999,'Field_2_250':5}"), "1203E720FA00000005");
    }

    @Test
    void keepsANumberThatIsScaledAsEarlierNodesDid() {
        assertBothWays(XRPL, Drafts.draft("{'AssetsTotal':'1000000000000000x10^-15'}"), "9400038D7EA4C68000FFFFFFF1");
    }

    @Test
    void readsDeliverMaxAndSkipsANodesAdditions() {
        assertThat(Drafts.encode(XRPL, Drafts.draft("{'hash':'x','DeliverMax':'5','TransactionType':'Payment'}")))
                .asHexString()
                .isEqualTo("120000614000000000000005");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'Memos':[{'Memo':{'MemoData':'secret'}}]}  | Memos.Memo.MemoData must be an even number of hex digits
            {'Memos':[{'Memo':{'A secret':'AB'}}]}      | Memos.Memo has a field, which is not known on xrpl
            {'Memos':['secret']}                        | Memos must hold objects
            {'Hooks':[]}                                | the JSON has the field Hooks
            {'Account':'rsecret'}                       | Account is not an account address
            {'Sequence':4294967296}                     | Sequence is out of range
            {'Sequence':-1}                             | Sequence is out of range
            {'Sequence':null}                           | Sequence must be a whole number
            {'Fee':'1secret'}                           | Fee is not a number
            {'Fee':1.5}                                 | Fee must be a whole number
            {'TransactionType':'secret'}                | TransactionType has a value that is not known
            {'InvoiceID':'AB'}                          | InvoiceID must be 64 hex digits
            {'Paths':[[]]}                              | Paths has a path that is not
            {'Asset':{'currency':'USD'}}                | Asset has an issuer that does not fit
            {'AssetsTotal':'1e2000000000'}              | AssetsTotal is out of range
            {'TransactionType':'Payment','Amount':'1','DeliverMax':'2'} | the JSON gives two values for Amount
            """)
    void namesTheFieldButNeverQuotesItsValue(String json, String message) {
        assertThatThrownBy(() -> new LedgerJson(XRPL).toBinary(Drafts.draft(json)))
                .isInstanceOf(LedgerFormatException.class)
                .hasMessageStartingWith(message)
                .hasMessageNotContaining("secret");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.0000000000000001", "1e96", "1e-82", "1e999999999", "1e-2147483647", ""})
    void refusesAValueThatWouldHaveToBeRounded(String value) {
        assertThatThrownBy(() -> new LedgerJson(XRPL).toBinary(amount("USD", value)))
                .isInstanceOf(LedgerFormatException.class);
    }

    private static ObjectNode amount(String currency, String value) {
        return Drafts.draft(
                "{'Amount':{'currency':'%s','issuer':'%s','value':'%s'}}".formatted(currency, ISSUER, value));
    }

    private static void assertBothWays(Definitions definitions, ObjectNode json, String hex) {
        assertThat(Bytes.HEX.formatHex(Drafts.encode(definitions, json))).isEqualTo(hex);
        assertThat(Drafts.decode(definitions, Bytes.HEX.parseHex(hex))).isEqualTo(json);
    }
}

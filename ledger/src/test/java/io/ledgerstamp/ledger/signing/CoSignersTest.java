package io.ledgerstamp.ledger.signing;

import static io.ledgerstamp.ledger.Drafts.XRPL;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ledgerstamp.ledger.Drafts;
import io.ledgerstamp.ledger.LedgerFormatException;
import io.ledgerstamp.ledger.Reason;
import io.ledgerstamp.ledger.StObject;
import io.ledgerstamp.ledger.TestKey;
import io.ledgerstamp.ledger.crypto.KeyType;
import io.ledgerstamp.ledger.internal.Bytes;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class CoSignersTest {
    private static final TransactionChecker CHECKER = TransactionChecker.of(XRPL);

    static List<String[]> vectors() {
        return Drafts.rows("co-signatures.tsv");
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("vectors")
    void verifiesWhatTheReferenceLibrariesSign(String name, String field, String scheme, int count, String blob) {
        assertThat(Outcomes.of(CHECKER, Bytes.HEX.parseHex(blob))).isEqualTo(Signing.SINGLE);
        assertThat(((Verdict.Signed) CHECKER.check(Bytes.HEX.parseHex(blob))).coSignatures())
                .hasSize(count)
                .allMatch(other -> other.field().equals(field) && other.scheme().equals(scheme));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("vectors")
    void refusesEveryChangedByteOfTheCoSignatures(String name, String field, String scheme, int count, String hex)
            throws LedgerFormatException {
        byte[] blob = Bytes.HEX.parseHex(hex);
        int length = StObject.parse(blob).value(XRPL.field(field).orElseThrow().id()).length;
        for (int at = blob.length - length; at < blob.length; at++) {
            byte[] altered = blob.clone();
            altered[at] ^= (byte) (1 << (at % 8));
            assertThat(CHECKER.check(altered)).as("byte %d", at).isInstanceOf(Verdict.Rejected.class);
        }
    }

    @Test
    void refusesABatchWithASignerRemovedRepeatedOrForeign() {
        for (Consumer<ArrayNode> change : List.<Consumer<ArrayNode>>of(
                signers -> signers.remove(0),
                ArrayNode::removeAll,
                signers -> signers.add(signers.get(1)),
                signers -> signers.addObject()
                        .putObject("BatchSigner")
                        .put("Account", new TestKey(KeyType.ED25519, 1).address()))) {
            ObjectNode batch = vector("batch-v1");
            change.accept(batch.withArrayProperty("BatchSigners"));
            assertThat(Outcomes.of(batch)).isEqualTo(Reason.BAD_SIGNERS);
        }
        assertThat(Outcomes.of(vector("batch-v1").without("BatchSigners"))).isEqualTo(Reason.BAD_SIGNERS);
    }

    @ParameterizedTest
    @CsvSource({"batch-v1, SINGLE", "batch-v1.1, BAD_SIGNERS"})
    void onlyTheSecondLayoutFixesTheOrderOfBatchSigners(String name, String outcome) {
        ObjectNode batch = vector(name);
        ArrayNode signers = batch.withArrayProperty("BatchSigners");
        signers.add(signers.remove(0));
        assertThat(Outcomes.of(batch)).hasToString(outcome);
    }

    @Test
    void refusesBatchSignersOfBothLayouts() {
        ObjectNode batch = vector("batch-v1.1");
        batch.withArrayProperty("BatchSigners").set(0, vector("batch-v1").at("/BatchSigners/0"));
        assertThat(Outcomes.of(batch)).isEqualTo(Reason.BAD_SIGNERS);
    }

    @Test
    void theSendersOwnSignatureCannotBeCopiedInAsASponsors() {
        TestKey sender = new TestKey(KeyType.ED25519, 1);
        ObjectNode signed = sender.sign(XRPL, Drafts.payment(sender));
        signed.set("SponsorSignature", signed.deepCopy().retain("SigningPubKey", "TxnSignature"));
        assertThat(Outcomes.of(signed)).isEqualTo(Reason.FIELD_NOT_ALLOWED);
    }

    @Test
    void refusesAnEmptyOrExtendedCoSignature() {
        ObjectNode sponsored = vector("sponsor");
        sponsored.withObject("/SponsorSignature").put("MemoData", "AB");
        assertThat(Outcomes.of(sponsored)).isEqualTo(Reason.FIELD_NOT_ALLOWED);
        sponsored.putObject("SponsorSignature");
        assertThat(Outcomes.of(sponsored)).isEqualTo(Reason.NOT_SIGNED);
    }

    private static ObjectNode vector(String name) {
        return Drafts.decode(
                XRPL,
                Bytes.HEX.parseHex(vectors().stream()
                        .filter(row -> row[0].equals(name))
                        .findAny()
                        .orElseThrow()[4]));
    }
}

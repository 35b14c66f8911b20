package io.ledgerstamp.ledger.signing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.Drafts;
import io.ledgerstamp.ledger.LedgerFormatException;
import io.ledgerstamp.ledger.Metadata;
import io.ledgerstamp.ledger.Network;
import io.ledgerstamp.ledger.RealTransaction;
import io.ledgerstamp.ledger.Reason;
import io.ledgerstamp.ledger.crypto.Crypto;
import io.ledgerstamp.ledger.internal.Bytes;
import io.ledgerstamp.ledger.internal.Digests;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RealVerdictsTest {
    @Test
    @Tag("slow")
    void givesEveryExpectedValueOfTheXrpLedgerOnTheFallback() throws LedgerFormatException {
        givesEveryExpectedValue(Network.XRPL, Crypto.JAVA, 4330);
    }

    @ParameterizedTest
    @CsvSource({"XRPL, NATIVE, 4330", "XAHAU, NATIVE, 109", "XAHAU, JAVA, 109"})
    void givesEveryExpectedValue(Network network, Crypto crypto, int count) throws LedgerFormatException {
        TransactionChecker checker =
                TransactionChecker.of(Definitions.of(network)).withCrypto(crypto);
        assertThat(RealTransaction.all(network)).hasSize(count);
        for (RealTransaction real : RealTransaction.all(network)) {
            Verdict verdict = checker.check(real.blob());
            assertThat(verdict).as(real.hash()).isInstanceOf(Verdict.Accepted.class);
            Verdict.Accepted accepted = (Verdict.Accepted) verdict;
            assertThat(accepted.transaction().hash()).hasToString(real.hash());
            ObjectNode expected = real.row().path("expect").deepCopy();
            expected.removeIf(JsonNode::isNull);
            assertThat(describe(accepted, real.metadata())).as(real.hash()).isEqualTo(expected);
        }
    }

    @Test
    void strictCheckingRefusesExactlyTheHighSSignatures() {
        TransactionChecker strict = TransactionChecker.of(Drafts.XRPL).withStrict(true);
        assertThat(RealTransaction.all(Network.XRPL))
                .filteredOn(real -> strict.check(real.blob()) instanceof Verdict.Rejected rejected
                        && rejected.reason() == Reason.NOT_FULLY_CANONICAL)
                .hasSize(48)
                .noneMatch(real -> real.expect("fully_canonical").asBoolean());
    }

    private static ObjectNode describe(Verdict.Accepted verdict, byte[] metadata) throws LedgerFormatException {
        ObjectNode facts = Drafts.draft("{}")
                .put("type", verdict.transaction().type())
                .put("account", verdict.transaction().account().address())
                .put("signing", verdict.signing().id());
        ArrayNode keyTypes = facts.putArray("key_types");
        verdict.signers().forEach(signer -> keyTypes.add(signer.keyType().id()));
        if (verdict instanceof Verdict.Signed signed) {
            facts.put("signature_valid", true).put("fully_canonical", signed.fullyCanonical());
            if (signed.signing() == Signing.SINGLE) {
                facts.put("master_key", signed.masterKey());
                facts.put("signing_data_sha256", Bytes.HEX.formatHex(Digests.sha256(signed.signingData())));
            }
        }
        for (CoSignature other : verdict.coSignatures()) {
            facts.withArrayProperty("other_signatures")
                    .addObject()
                    .put("field", other.field())
                    .put("key_type", other.signer().keyType().id())
                    .put("valid", true)
                    .put("scheme", other.scheme());
        }
        ArrayNode keylets = facts.putArray("keylets");
        if (metadata.length > 0) {
            Metadata.parse(metadata)
                    .keylets()
                    .forEach(node -> keylets.addObject()
                            .put("keylet", node.keylet().toString())
                            .put("action", node.action().id()));
        }
        return facts;
    }
}

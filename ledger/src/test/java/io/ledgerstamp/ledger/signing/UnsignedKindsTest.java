package io.ledgerstamp.ledger.signing;

import static io.ledgerstamp.ledger.Drafts.XAHAU;
import static io.ledgerstamp.ledger.Drafts.XRPL;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ledgerstamp.ledger.Drafts;
import io.ledgerstamp.ledger.Reason;
import io.ledgerstamp.ledger.TestKey;
import io.ledgerstamp.ledger.crypto.KeyType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnsignedKindsTest {
    private static final TestKey KEY = new TestKey(KeyType.ED25519, 1);
    private static final String HASH = "AB".repeat(32);

    private final ObjectNode pseudo = Drafts.draft(
                    "{'TransactionType':'EnableAmendment','Sequence':0,'LedgerSequence':256,'Fee':'0','SigningPubKey':'','Account':''}")
            .put("Amendment", HASH);
    private final ObjectNode member =
            Drafts.payment(KEY).put("Flags", 0x4000_0000).put("Fee", "0").put("SigningPubKey", "");
    private final ObjectNode emitted = Drafts.payment(KEY)
            .put("Sequence", 0)
            .put("FirstLedgerSequence", 5)
            .put("LastLedgerSequence", 9)
            .put("SigningPubKey", "00".repeat(33))
            .set(
                    "EmitDetails",
                    Drafts.draft("{'EmitGeneration':1,'EmitBurden':'1'}")
                            .put("EmitParentTxnID", HASH)
                            .put("EmitNonce", HASH)
                            .put("EmitHookHash", HASH));

    @Test
    void recognizesEachKindOnItsOwnNetworkAlone() {
        assertThat(Outcomes.of(XRPL, pseudo)).isEqualTo(Signing.PSEUDO);
        assertThat(Outcomes.of(XRPL, member)).isEqualTo(Signing.BATCH_INNER);
        assertThat(Outcomes.of(XAHAU, member)).isEqualTo(Reason.NOT_SIGNED);
        assertThat(Outcomes.of(XAHAU, emitted)).isEqualTo(Signing.EMITTED);
        assertThat(Outcomes.of(TransactionChecker.of(XRPL), Drafts.encode(XAHAU, emitted)))
                .isEqualTo(Reason.NOT_SIGNED);
    }

    @Test
    void aStrippedSignatureMakesNoUnsignedKind() {
        ObjectNode stripped = KEY.sign(XRPL, Drafts.payment(KEY)).without("TxnSignature");
        assertThat(Outcomes.of(stripped)).isEqualTo(Reason.NOT_SIGNED);
        assertThat(Outcomes.of(stripped.put("SigningPubKey", ""))).isEqualTo(Reason.NOT_SIGNED);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'Account':'rHb9CJAWyB4rj91VRWn96DkukG4bwdtyTh'}",
                "{'Fee':'1'}",
                "{'Sequence':1}",
                "{'SigningPubKey':'00'}",
                "{'TxnSignature':''}",
                "{'Signers':[]}",
                "{'Amount':'5'}",
                "{'SponsorSignature':{}}",
                "{'TransactionType':'UNLModify'}"
            })
    void aPseudoTransactionNeedsItsWholeForm(String change) {
        assertThat(Outcomes.of(pseudo.setAll(Drafts.draft(change)))).isInstanceOf(Reason.class);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'Account':''}",
                "{'Fee':'1'}",
                "{'Sequence':0}",
                "{'TicketSequence':3}",
                "{'SigningPubKey':'00'}",
                "{'TxnSignature':''}",
                "{'Signers':[]}",
                "{'Flags':0}",
                "{'TransactionType':'TrustSet'}",
                "{'SponsorSignature':{'TxnSignature':'AB'}}"
            })
    void aBatchMemberNeedsItsWholeForm(String change) {
        assertThat(Outcomes.of(member.setAll(Drafts.draft(change)))).isInstanceOf(Reason.class);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'Account':''}",
                "{'Sequence':1}",
                "{'SigningPubKey':'00'}",
                "{'TxnSignature':''}",
                "{'Signers':[]}",
                "{'EmitDetails':{}}",
                "{'Signature':'AB'}"
            })
    void anEmittedTransactionNeedsItsWholeForm(String change) {
        assertThat(Outcomes.of(XAHAU, emitted.setAll(Drafts.draft(change)))).isInstanceOf(Reason.class);
    }

    @Test
    void whatHooksAndValidatorsMakeNeedsNoNetworkId() {
        TransactionChecker checker = TransactionChecker.of(XAHAU).withNetworkId(21_337);
        assertThat(Outcomes.of(checker, Drafts.encode(XAHAU, emitted))).isEqualTo(Signing.EMITTED);
        assertThat(Outcomes.of(checker, Drafts.encode(XAHAU, pseudo))).isEqualTo(Signing.PSEUDO);
        assertThat(Outcomes.of(checker, Drafts.encode(XAHAU, emitted.put("NetworkID", 21_338))))
                .isEqualTo(Reason.WRONG_NETWORK);
    }
}

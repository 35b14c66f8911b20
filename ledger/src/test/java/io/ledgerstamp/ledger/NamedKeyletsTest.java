package io.ledgerstamp.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamedKeyletsTest {
    /** Kinds whose keys rest on ledger state or on what a Hook does. */
    private static final Set<String> UNNAMED_KINDS = Set.of(
            "DirectoryNode",
            "NFTokenPage",
            "XChainOwnedClaimID",
            "Cron",
            "ImportVLSequence",
            "HookState",
            "EmittedTxn");

    /** Objects that a transaction creates on the side, with no field that names them. */
    private static final Set<String> SIDE_EFFECTS = Set.of(
            "AMMCreate AccountRoot",
            "AMMCreate RippleState",
            "AMMDeposit RippleState",
            "AMMWithdraw RippleState",
            "EscrowFinish MPToken",
            "VaultDeposit MPToken",
            "EnableAmendment AccountRoot",
            "EnableAmendment Hook",
            "EnableAmendment HookDefinition");

    @ParameterizedTest
    @CsvSource({"XRPL, 1085", "XAHAU, 15"})
    void namesWhatRealTransactionsCreate(Network network, int objects) throws LedgerFormatException {
        int compared = 0;
        for (RealTransaction real : RealTransaction.all(network)) {
            Transaction transaction = Transaction.parse(real.definitions(), real.blob());
            List<Keylet> named = keylets(transaction);
            List<AffectedKeylet> nodes = real.metadata().length == 0
                    ? List.of()
                    : Metadata.parse(real.metadata()).keylets();
            for (AffectedKeylet node : nodes) {
                String kind = real.definitions()
                        .ledgerEntryTypes()
                        .nameOrCode(node.keylet().type());
                if (node.action() == AffectedKeylet.Action.CREATED
                        && !UNNAMED_KINDS.contains(kind)
                        && !SIDE_EFFECTS.contains(transaction.type() + " " + kind)) {
                    assertThat(named).as("%s of %s", kind, real.hash()).contains(node.keylet());
                    compared++;
                }
            }
        }
        assertThat(compared).isEqualTo(objects);
    }

    @Test
    void aMissingOrUnfitFieldNamesNothing() throws LedgerFormatException {
        ObjectNode tickets = Drafts.draft(
                        "{'TransactionType':'TicketCreate','TicketCount':4294967295,'Sequence':1,'Fee':'1','SigningPubKey':'','Destination':''}")
                .put("Account", "rHb9CJAWyB4rj91VRWn96DkukG4bwdtyTh");

        // The account root of the XRP Ledger's genesis account.
        assertThat(keylets(Transaction.parse(Drafts.XRPL, Drafts.encode(Drafts.XRPL, tickets))))
                .containsExactly(Keylet.parse("00612B6AC232AA4C4BE41BF49D2459FA4A0347E1B543A4C92FCEE0821C0201E2E9A8"));
    }

    private static List<Keylet> keylets(Transaction transaction) {
        return NamedKeylets.of(transaction).stream().map(AffectedKeylet::keylet).toList();
    }
}

package io.ledgerstamp.sandbox.traffic;

import static org.assertj.core.api.Assertions.assertThat;

import io.ledgerstamp.ledger.AffectedKeylet;
import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.Keylet;
import io.ledgerstamp.ledger.LedgerFormatException;
import io.ledgerstamp.ledger.Metadata;
import io.ledgerstamp.ledger.Network;
import io.ledgerstamp.ledger.signing.TransactionChecker;
import io.ledgerstamp.ledger.signing.Verdict;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TrafficTest {
    @ParameterizedTest
    @EnumSource
    void everyTransactionIsDistinctAndOnlyTheForgedAreRefused(Network network) {
        TransactionChecker checker = TransactionChecker.of(Definitions.of(network))
                .withStrict(true)
                .withNetworkId(network == Network.XAHAU ? 21_337 : 0);
        List<GeneratedTransaction> traffic = Traffic.builder(network)
                .accounts(40)
                .forgedShare(0.05)
                .multiSignedShare(0.1)
                .memo("hello")
                .build()
                .take(500);
        Set<String> seen = new HashSet<>();
        for (GeneratedTransaction generated : traffic) {
            Verdict verdict = checker.check(generated.blob());
            assertThat(verdict).isInstanceOf(generated.forged() ? Verdict.Rejected.class : Verdict.Signed.class);
            seen.add(
                    verdict instanceof Verdict.Signed signed
                            ? signed.signing().id() + " "
                                    + signed.signers().get(0).keyType().id()
                            : ((Verdict.Rejected) verdict).reason().name());
        }
        assertThat(seen)
                .containsExactlyInAnyOrder(
                        "single ed25519", "single secp256k1", "multi ed25519", "multi secp256k1", "BAD_SIGNATURE");
        assertThat(traffic).extracting(GeneratedTransaction::hash).doesNotHaveDuplicates();
    }

    @Test
    void theSameSeedGivesTheSameBytes() {
        Function<Long, List<String>> lines = seed -> Traffic.builder(Network.XRPL).seed(seed).build().take(20).stream()
                .map(GeneratedTransaction::toJsonLine)
                .toList();
        assertThat(lines.apply(5L)).isEqualTo(lines.apply(5L)).doesNotContainAnyElementsOf(lines.apply(6L));
    }

    @Test
    void theMetadataIsShapedLikeTheMainNetworksAndDeletesOnlyWhatItCreated() throws LedgerFormatException {
        int count = 2_000;
        Set<Keylet> live = new HashSet<>();
        double bytes = 0;
        double keylets = 0;
        int deletions = 0;
        for (GeneratedTransaction generated :
                Traffic.builder(Network.XRPL).accounts(60).build().take(count)) {
            bytes += generated.metadata().length;
            for (AffectedKeylet node : Metadata.parse(generated.metadata()).keylets()) {
                keylets++;
                if (node.action() == AffectedKeylet.Action.CREATED) {
                    assertThat(live.add(node.keylet())).isTrue();
                } else if (node.action() == AffectedKeylet.Action.DELETED) {
                    assertThat(live.remove(node.keylet())).isTrue();
                    deletions++;
                }
            }
        }
        assertThat(deletions).isGreaterThan(count / 10);
        assertThat(keylets / count).isBetween(3.3, 3.8);
        assertThat(bytes / count).isBetween(900.0, 1100.0);
    }
}

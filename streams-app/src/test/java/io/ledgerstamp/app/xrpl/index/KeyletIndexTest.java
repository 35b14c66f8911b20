package io.ledgerstamp.app.xrpl.index;

import static io.ledgerstamp.app.xrpl.index.Changes.ACCOUNT;
import static io.ledgerstamp.app.xrpl.index.Changes.OFFER;
import static io.ledgerstamp.app.xrpl.index.Changes.highest;
import static io.ledgerstamp.app.xrpl.index.Changes.keylet;
import static io.ledgerstamp.app.xrpl.index.Changes.lowest;
import static io.ledgerstamp.app.xrpl.index.Changes.transaction;
import static io.ledgerstamp.ledger.AffectedKeylet.Action.CREATED;
import static io.ledgerstamp.ledger.AffectedKeylet.Action.DELETED;
import static io.ledgerstamp.ledger.AffectedKeylet.Action.MODIFIED;
import static io.ledgerstamp.ledger.AffectedKeylet.Action.NAMED;
import static org.assertj.core.api.Assertions.assertThat;

import io.ledgerstamp.ledger.Keylet;
import io.ledgerstamp.schemas.LedgerState;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyletIndexTest {
    private static final Keylet AN_OFFER = keylet(OFFER, "20");
    private static final Keylet AN_ACCOUNT = keylet(ACCOUNT, "D0");

    private final MemoryIndex index = new MemoryIndex(4);

    @Test
    void lowIsExclusiveAndHighInclusive() {
        index.applyEach(transaction(5L, 0, CREATED, AN_OFFER));

        assertThat(index.first(lowest(OFFER), AN_OFFER, true)).isPresent();
        assertThat(index.first(AN_OFFER, highest(OFFER), true)).isEmpty();
        assertThat(index.first(AN_OFFER, AN_OFFER, true)).isEmpty();
        assertThat(index.first(highest(OFFER), lowest(OFFER), true)).isEmpty();
        assertThat(index.first(lowest(ACCOUNT), highest(ACCOUNT), true)).isEmpty();
    }

    @Test
    void aLateChangeNeverRevivesADeletedObjectButALaterOneDoes() {
        index.applyEach(transaction(5L, 2, DELETED, AN_OFFER), transaction(5L, 1, MODIFIED, AN_OFFER));
        assertThat(index.keylets()).isEmpty();

        index.applyEach(transaction(5L, 3, CREATED, AN_OFFER));
        assertThat(index.keylets()).containsExactly(AN_OFFER.toString());
    }

    @Test
    void aChangeWithoutALedgerIndexNeverOverridesOneThatHasIt() {
        index.applyEach(transaction(1L, 0, CREATED, AN_OFFER), transaction(null, 9, DELETED, AN_OFFER));

        assertThat(index.keylets()).containsExactly(AN_OFFER.toString());
    }

    @Test
    void ordersLedgerIndexesBeyondTwoBillion() {
        index.applyEach(transaction(0xFFFF_FFFFL, 0, CREATED, AN_OFFER), transaction(7L, 0, DELETED, AN_OFFER));

        assertThat(index.first(lowest(0), highest(0), true))
                .contains(new KeyletEntry(AN_OFFER.toString(), "metadata", 0xFFFF_FFFFL));
    }

    @Test
    void metadataWinsOverAnyNameAndNamesCanBeLeftOut() {
        index.applyEach(transaction(9L, -1, NAMED, AN_OFFER, AN_ACCOUNT), transaction(null, 0, DELETED, AN_OFFER));

        assertThat(index.first(lowest(0), highest(0), true))
                .contains(new KeyletEntry(AN_ACCOUNT.toString(), "named", 9L));
        assertThat(index.first(lowest(0), highest(0), false)).isEmpty();
    }

    @Test
    void aSeedOverrulesEarlierChangesOnlyOnceItIsWhole() {
        List<LedgerState> state = Changes.state(10, List.of(keylet(ACCOUNT, "21"), keylet(ACCOUNT, "22")));
        index.applyEach(transaction(9L, 0, CREATED, AN_OFFER), state.get(2), state.get(0), state.get(0));
        assertThat(index.status().seed()).isEqualTo(new IndexStatus.Seed(10, 1, false));
        assertThat(index.keylets()).contains(AN_OFFER.toString());

        index.applyEach(state.get(1));
        assertThat(index.status().seed()).isEqualTo(new IndexStatus.Seed(10, 2, true));
        assertThat(index.keylets()).hasSize(2).doesNotContain(AN_OFFER.toString());

        index.sweep(100);
        assertThat(index.sizeOf(IndexKeySpace.LIVE)).isEqualTo(2);
    }

    @Test
    void deletedObjectsLeaveTheSpaceThatLookupsRead() {
        index.applyEach(
                transaction(null, -1, NAMED, AN_OFFER),
                transaction(1L, 0, CREATED, AN_OFFER),
                transaction(2L, 0, DELETED, AN_OFFER));

        assertThat(index.sizeOf(IndexKeySpace.LIVE) + index.sizeOf(IndexKeySpace.NAMED))
                .isZero();
    }

    @Test
    void expiredHistoryIsHiddenAtOnceAndRemovedInBoundedSteps() {
        long age = MemoryIndex.RETENTION.toSeconds() + 60;
        index.nowSecond -= age;
        index.applyEach(LongStream.concat(LongStream.rangeClosed(11, 37), LongStream.of(1))
                .mapToObj(ledger -> transaction(ledger, 0, MODIFIED, AN_ACCOUNT))
                .toArray());
        index.nowSecond += age;
        index.applyEach(transaction(40L, 0, MODIFIED, AN_ACCOUNT));
        assertThat(index.history(AN_ACCOUNT, 10))
                .extracting(HistoryEntry::ledgerIndex)
                .containsExactly(40L);

        index.sweep(3);
        assertThat(index.sizeOf(IndexKeySpace.RUNS)).isEqualTo(2);
        index.restart();
        index.sweep(3);
        assertThat(index.sizeOf(IndexKeySpace.RUNS) + index.sizeOf(IndexKeySpace.LATE))
                .isZero();
        assertThat(index.history(AN_ACCOUNT, 10)).hasSize(1);
        assertThat(index.keylets()).containsExactly(AN_ACCOUNT.toString());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void sendingAgainRenewsExpiredHistoryWhetherOrNotItWasSwept(boolean swept) {
        List<LedgerChanges> transactions = LongStream.rangeClosed(1, 9)
                .mapToObj(ledger -> transaction(ledger, 0, MODIFIED, AN_ACCOUNT))
                .toList();
        long age = MemoryIndex.RETENTION.toSeconds() + 60;
        index.nowSecond -= age;
        index.apply(transactions);
        index.nowSecond += age;
        if (swept) {
            index.sweep(100);
        }

        index.apply(transactions);

        assertThat(index.history(AN_ACCOUNT, 4)).isEqualTo(new IndexModel(transactions).history(AN_ACCOUNT));
    }

    @Test
    void pagesThroughMoreExpiredHistoryThanOneRequestReads() {
        long age = MemoryIndex.RETENTION.toSeconds() + 60;
        index.apply(LongStream.range(20_000, 20_006)
                .mapToObj(ledger -> transaction(ledger, 0, MODIFIED, AN_ACCOUNT))
                .toList());
        index.nowSecond -= age;
        index.apply(LongStream.rangeClosed(1, 10_100)
                .mapToObj(ledger -> transaction(ledger, 0, MODIFIED, AN_ACCOUNT))
                .toList());
        index.nowSecond += age;
        index.applyEach(transaction(15_000L, 0, MODIFIED, AN_ACCOUNT));

        assertThat(index.history(AN_ACCOUNT, 100))
                .extracting(HistoryEntry::ledgerIndex)
                .hasSize(7)
                .startsWith(15_000L, 20_000L);
    }
}

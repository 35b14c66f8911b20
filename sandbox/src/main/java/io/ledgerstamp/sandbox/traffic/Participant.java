package io.ledgerstamp.sandbox.traffic;

import io.ledgerstamp.ledger.AccountId;
import io.ledgerstamp.ledger.Hash256;
import io.ledgerstamp.ledger.internal.KeySpace;
import java.util.ArrayDeque;
import java.util.Deque;

/** An account of the made-up ledger, and what it owns there. */
final class Participant {
    final Wallet wallet;
    final AccountId id;
    final Hash256 rootKey;
    final Deque<Offer> offers = new ArrayDeque<>();

    long sequence = 1;
    long drops = 1_000_000_000_000L;

    /** Its balance of the one token that all hold, in hundredths. */
    long cents = 1_000_000_000L;

    /** Whether it has a second trust line, which comes and goes. */
    boolean hasSpareLine;

    Hash256 lastTransaction = Hash256.ZERO;
    Hash256 lastSent = Hash256.ZERO;
    long lastLedger;

    /** An offer to sell the token, alone in its page of the order book. */
    record Offer(long sequence, long wantedDrops, long offeredCents, Hash256 key, Hash256 bookPage) {}

    Participant(Wallet wallet) {
        this.wallet = wallet;
        id = wallet.account();
        rootKey = KeySpace.ACCOUNT.key(id.bytes());
    }

    int ownerCount() {
        return 1 + offers.size() + (hasSpareLine ? 1 : 0);
    }
}

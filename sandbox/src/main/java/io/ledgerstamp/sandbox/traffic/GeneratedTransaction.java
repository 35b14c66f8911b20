package io.ledgerstamp.sandbox.traffic;

import io.ledgerstamp.ledger.Hash256;
import io.ledgerstamp.ledger.Transaction;
import io.ledgerstamp.ledger.internal.Bytes;
import java.time.Instant;

/**
 * A transaction with its metadata, as a node would give it.
 *
 * @param forged whether it was altered after signing, so that it must be refused and no ledger holds it
 */
public record GeneratedTransaction(byte[] blob, byte[] metadata, long ledgerIndex, Instant closeTime, boolean forged) {
    public Hash256 hash() {
        return Transaction.hashOf(blob);
    }

    /** One line of JSON with {@code hash}, {@code tx_blob}, {@code meta_blob} and {@code ledger_index}. */
    public String toJsonLine() {
        return "{\"hash\":\"" + hash() + "\",\"tx_blob\":\"" + Bytes.HEX.formatHex(blob) + "\",\"meta_blob\":\""
                + Bytes.HEX.formatHex(metadata) + "\",\"ledger_index\":" + ledgerIndex + "}";
    }
}

package io.ledgerstamp.ledger.signing;

import io.ledgerstamp.ledger.AccountId;
import io.ledgerstamp.ledger.crypto.KeyType;

/**
 * One signature that verified. Whether its key may act for the account takes ledger state to tell.
 *
 * @param account the account that it claims to sign for
 * @param fullyCanonical false for a secp256k1 signature with a high S
 */
public record Signer(AccountId account, byte[] publicKey, KeyType keyType, boolean fullyCanonical) {
    /** Whether the key is the account's master key, which the account may yet have disabled. */
    public boolean hasMasterKey() {
        return AccountId.ofPublicKey(publicKey).equals(account);
    }
}

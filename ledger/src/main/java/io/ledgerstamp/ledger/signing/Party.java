package io.ledgerstamp.ledger.signing;

import io.ledgerstamp.ledger.internal.HashPrefix;

/** Somebody other than the sender who signs the transaction's own fields. */
enum Party {
    COUNTERPARTY("Counterparty", HashPrefix.COUNTERPARTY_SINGLE, HashPrefix.COUNTERPARTY_MULTI),
    SPONSOR("Sponsor", HashPrefix.SPONSOR_SINGLE, HashPrefix.SPONSOR_MULTI);

    final String accountField;
    final String signatureField;
    final int singlePrefix;
    final int multiPrefix;

    Party(String accountField, int singlePrefix, int multiPrefix) {
        this.accountField = accountField;
        this.signatureField = accountField + "Signature";
        this.singlePrefix = singlePrefix;
        this.multiPrefix = multiPrefix;
    }
}

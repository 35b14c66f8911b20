package io.ledgerstamp.ledger.signing;

/**
 * A verified signature of somebody other than the sender.
 *
 * @param field {@code BatchSigners}, {@code CounterpartySignature} or {@code SponsorSignature}
 * @param scheme what was signed: {@code batch-v1}, {@code batch-v1.1}, {@code counterparty}, {@code sponsor}, or
 *     {@code transaction} for a counterparty or sponsor who signed with the sender's prefix
 */
public record CoSignature(String field, String scheme, Signer signer) {}

package io.ledgerstamp.ksi;

/** What a link of an aggregation chain joins to the running hash: another hash, or the identity of a client. */
public sealed interface Sibling permits Imprint, Identity {
    /** The bytes that enter the hash step. */
    byte[] toBytes();
}

package io.ledgerstamp.ksi;

/** The name under which an aggregator knew the client whose request it passed upwards. */
public sealed interface Identity extends Sibling permits LegacyId, Metadata {
    /** The client's name. It is the signer's text: escape it before showing it. */
    String clientId();
}

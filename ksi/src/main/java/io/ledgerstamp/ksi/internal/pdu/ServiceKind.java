package io.ledgerstamp.ksi.internal.pdu;

/** The two services of a gateway, and the outer tags of their PDUs. */
public enum ServiceKind {
    AGGREGATOR(0x0220, 0x0221),
    EXTENDER(0x0320, 0x0321);

    final int requestTag;
    final int responseTag;

    ServiceKind(int requestTag, int responseTag) {
        this.requestTag = requestTag;
        this.responseTag = responseTag;
    }
}

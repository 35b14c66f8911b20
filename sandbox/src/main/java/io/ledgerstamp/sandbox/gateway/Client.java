package io.ledgerstamp.sandbox.gateway;

/** The other end of a TCP connection or of one HTTP exchange. Any thread may call it, and it does not block. */
interface Client {
    void send(byte[] pdu);

    /** Closes the connection without a word. */
    void drop();

    /** Whether it can be sent a PDU that it did not ask for. */
    boolean takesPushes();
}

package io.ledgerstamp.ksi.service;

/** A way to one endpoint. Its methods are called, and its events delivered, on the service's thread. None blocks. */
interface Connection {
    /** The exchange of a PDU that belongs to no particular request, as on TCP. */
    long NO_EXCHANGE = -1;

    /** What a connection reports. It reports nothing from inside one of its own methods, and nothing once closed. */
    interface Events {
        void opened();

        /** A PDU came: in reply to what was sent as {@code exchange}, where the transport can tell. */
        void received(byte[] pdu, long exchange);

        /** One exchange failed, and the others may still succeed. */
        void exchangeFailed(long exchange, String why);

        /** The connection could not be made, or is gone. */
        void broken(String why);
    }

    void open();

    void send(long exchange, byte[] pdu);

    /** Gives up waiting for an answer, and frees what the exchange holds. */
    default void abandon(long exchange) {}

    /** How many requests may await an answer at once. */
    int capacity();

    void close();
}

package io.ledgerstamp.ledger.signing;

/** How a transaction is authorized. */
public enum Signing {
    SINGLE("single"),
    MULTI("multi"),
    /** Made by validators, and unsigned. */
    PSEUDO("pseudo"),
    /** Made by a Hook on Xahau, and unsigned. */
    EMITTED("emitted"),
    /** A member of a Batch on the XRP Ledger, and unsigned. */
    BATCH_INNER("batch-inner");

    private final String id;

    Signing(String id) {
        this.id = id;
    }

    /** The name in outputs, such as {@code batch-inner}. */
    public String id() {
        return id;
    }
}

package io.ledgerstamp.ledger;

/** A ledger network. A blob of one can read cleanly as the other, so the network is always stated, never guessed. */
public enum Network {
    XRPL("xrpl", "XRP"),
    XAHAU("xahau", "XAH");

    private final String id;
    private final String nativeCurrency;

    Network(String id, String nativeCurrency) {
        this.id = id;
        this.nativeCurrency = nativeCurrency;
    }

    /** The network called {@code xrpl} or {@code xahau}, in either case. */
    public static Network parse(String name) {
        for (Network network : values()) {
            if (network.id.equalsIgnoreCase(name)) {
                return network;
            }
        }
        throw new IllegalArgumentException("the network must be xrpl or xahau, got '" + name + "'");
    }

    /** The name in settings and outputs: {@code xrpl} or {@code xahau}. */
    public String id() {
        return id;
    }

    /** {@code XRP} or {@code XAH}. */
    public String nativeCurrency() {
        return nativeCurrency;
    }
}

package io.ledgerstamp.ledger.internal;

/** The byte that leads each step of a PathSet. The parts that it names follow as account, MPT, currency, issuer. */
public final class PathStep {
    public static final int END = 0x00;
    public static final int NEXT_PATH = 0xFF;
    public static final int ACCOUNT = 0x01;
    public static final int CURRENCY = 0x10;
    public static final int ISSUER = 0x20;
    public static final int MPT = 0x40;

    private PathStep() {}

    public static boolean isKnown(int kind) {
        return (kind & ~(ACCOUNT | CURRENCY | ISSUER | MPT)) == 0 && (kind & (CURRENCY | MPT)) != (CURRENCY | MPT);
    }

    static int length(int kind) {
        return 20 * Integer.bitCount(kind & ~MPT) + ((kind & MPT) == 0 ? 0 : AmountFormat.MPT_ID_BYTES);
    }
}

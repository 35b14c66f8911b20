package io.ledgerstamp.ledger;

import io.ledgerstamp.ledger.internal.Bytes;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A currency's 20 bytes. Its text depends on the network, since each reserves the code of its own coin. Immutable. */
public final class Currency {
    public static final int BYTES = 20;

    private static final int CODE_AT = 12;
    private static final int CODE_LENGTH = 3;
    private static final String SYMBOLS = "<>(){}[]|?!@#$%^&*";

    private final byte[] bytes;

    private Currency(byte[] bytes) {
        this.bytes = bytes;
    }

    public static Currency of(byte[] bytes) {
        return new Currency(Bytes.requireLength(bytes, BYTES, "a currency").clone());
    }

    /** Reads a three-character code or 40 hex digits. */
    public static Currency parse(String code, Network network) {
        byte[] bytes = new byte[BYTES];
        if (code.equals("1")) {
            // A node's text for the placeholder that stands for no currency.
            bytes[BYTES - 1] = 1;
        } else if (code.length() != CODE_LENGTH || !isStandard(code)) {
            bytes = Bytes.parseHex(code, BYTES, "a currency that is not a three-character code");
        } else if (!code.equals(network.nativeCurrency())) {
            System.arraycopy(code.getBytes(StandardCharsets.US_ASCII), 0, bytes, CODE_AT, CODE_LENGTH);
        }
        return new Currency(bytes);
    }

    public byte[] bytes() {
        return bytes.clone();
    }

    public boolean isNative() {
        return Bytes.isZero(bytes);
    }

    /** Three characters where that is unambiguous, otherwise 40 hex digits. A token never reads as the native coin. */
    public String code(Network network) {
        if (isNative()) {
            return network.nativeCurrency();
        }
        if (Bytes.isZero(bytes, 0, CODE_AT) && Bytes.isZero(bytes, CODE_AT + CODE_LENGTH, BYTES)) {
            String code = new String(bytes, CODE_AT, CODE_LENGTH, StandardCharsets.ISO_8859_1);
            if (isStandard(code) && !code.equals(network.nativeCurrency())) {
                return code;
            }
        }
        return toString();
    }

    private static boolean isStandard(String code) {
        for (int i = 0; i < code.length(); i++) {
            char c = code.charAt(i);
            if (c >= 128 || !(Character.isLetterOrDigit(c) || SYMBOLS.indexOf(c) >= 0)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Currency currency && Arrays.equals(bytes, currency.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    /** Upper-case hex. */
    @Override
    public String toString() {
        return Bytes.HEX.formatHex(bytes);
    }
}

package io.ledgerstamp.ledger.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.HexFormat;

/** Big-endian numbers and upper-case hex, as the ledger writes them. */
public final class Bytes {
    public static final HexFormat HEX = HexFormat.of().withUpperCase();

    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private Bytes() {}

    public static int uint16(byte[] bytes, int at) {
        return (bytes[at] & 0xFF) << 8 | (bytes[at + 1] & 0xFF);
    }

    public static int int32(byte[] bytes, int at) {
        return (int) INTS.get(bytes, at);
    }

    public static long int64(byte[] bytes, int at) {
        return (long) LONGS.get(bytes, at);
    }

    public static boolean isZero(byte[] bytes, int from, int to) {
        for (int i = from; i < to; i++) {
            if (bytes[i] != 0) {
                return false;
            }
        }
        return true;
    }

    public static boolean isZero(byte[] bytes) {
        return isZero(bytes, 0, bytes.length);
    }

    /** Reads hex of either case that must give exactly {@code length} bytes. */
    public static byte[] parseHex(String hex, int length, String what) {
        if (hex.length() != 2 * length || !hex.chars().allMatch(HexFormat::isHexDigit)) {
            throw new IllegalArgumentException(what + " must be " + 2 * length + " hex digits");
        }
        return HEX.parseHex(hex);
    }

    /** The bytes themselves, if there are exactly {@code length} of them. */
    public static byte[] requireLength(byte[] bytes, int length, String what) {
        if (bytes.length != length) {
            throw new IllegalArgumentException(what + " must be " + length + " bytes, got " + bytes.length);
        }
        return bytes;
    }
}

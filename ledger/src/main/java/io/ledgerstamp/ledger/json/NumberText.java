package io.ledgerstamp.ledger.json;

import io.ledgerstamp.ledger.internal.ByteSink;
import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The Number type: a 64-bit mantissa and a 32-bit exponent. Nodes scale the mantissa to 19 digits, or to 18 where 19
 * would overflow. A Number scaled otherwise, as earlier nodes did, is written {@code MANTISSAx10^EXPONENT} so that its
 * bytes survive.
 */
final class NumberText {
    private static final Pattern VERBATIM = Pattern.compile("(-?\\d{1,19})x10\\^(-?\\d{1,10})");
    private static final int DIGITS = 19;
    private static final int MAX_EXPONENT = 32_768;
    private static final int EXPONENT_OF_ZERO = Integer.MIN_VALUE;

    private NumberText() {}

    static String text(long mantissa, int exponent) {
        if (mantissa == 0 && exponent == EXPONENT_OF_ZERO) {
            return "0";
        }
        if (mantissa != 0 && exponent >= -MAX_EXPONENT && exponent <= MAX_EXPONENT) {
            BigDecimal value = BigDecimal.valueOf(mantissa, -exponent).stripTrailingZeros();
            if (storedExponent(value) == exponent) {
                long full = fullExponent(value);
                return full == 0 || (full >= -28 && full <= -8)
                        ? value.toPlainString()
                        : value.unscaledValue() + "e" + -value.scale();
            }
        }
        return mantissa + "x10^" + exponent;
    }

    static void write(String text, ByteSink out) {
        Matcher verbatim = VERBATIM.matcher(text);
        if (verbatim.matches()) {
            out.int64(Long.parseLong(verbatim.group(1))).int32(Integer.parseInt(verbatim.group(2)));
            return;
        }
        BigDecimal value = new BigDecimal(text);
        if (value.signum() == 0) {
            out.int64(0).int32(EXPONENT_OF_ZERO);
            return;
        }
        long exponent = storedExponent(value);
        if (exponent < -MAX_EXPONENT || exponent > MAX_EXPONENT) {
            throw new IllegalArgumentException("is out of range");
        }
        out.int64(value.scaleByPowerOfTen((int) -exponent).longValueExact()).int32((int) exponent);
    }

    private static long storedExponent(BigDecimal value) {
        BigDecimal mantissa = new BigDecimal(value.unscaledValue().abs(), value.precision() - DIGITS);
        return fullExponent(value) + (mantissa.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0 ? 1 : 0);
    }

    /** The exponent that goes with a mantissa of 19 digits. */
    private static long fullExponent(BigDecimal value) {
        return (long) value.precision() - value.scale() - DIGITS;
    }
}

package io.ledgerstamp.ledger.internal;

import io.ledgerstamp.ledger.AccountId;
import io.ledgerstamp.ledger.Amount;
import io.ledgerstamp.ledger.Currency;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;

/** The three binary forms of an Amount, which its first byte tells apart. */
public final class AmountFormat {
    public static final int NATIVE_BYTES = 8;
    public static final int MPT_BYTES = 33;
    public static final int ISSUED_BYTES = 48;
    public static final int MPT_ID_BYTES = 24;

    private static final long ISSUED = 1L << 63;
    private static final long POSITIVE = 1L << 62;
    private static final long MAX_DROPS = (1L << 61) - 1;
    private static final int MPT_NEGATIVE = 0x20;
    private static final int MPT_POSITIVE = 0x60;

    private static final int MANTISSA_BITS = 54;
    private static final int MANTISSA_DIGITS = 16;
    private static final long MIN_MANTISSA = 1_000_000_000_000_000L;
    private static final int MIN_EXPONENT = -96;
    private static final int MAX_EXPONENT = 80;
    private static final int EXPONENT_BIAS = 97;

    private AmountFormat() {}

    static int length(byte first) {
        if (first < 0) {
            return ISSUED_BYTES;
        }
        return (first & MPT_NEGATIVE) == 0 ? NATIVE_BYTES : MPT_BYTES;
    }

    /** Whether a node would read these bytes and write the same ones again. */
    static boolean isCanonical(byte[] bytes, int at) {
        long bits = Bytes.int64(bytes, at);
        return switch (length(bytes[at])) {
            case NATIVE_BYTES -> bits != 0;
            case MPT_BYTES ->
                bytes[at] == MPT_POSITIVE || (bytes[at] == MPT_NEGATIVE && Bytes.int64(bytes, at + 1) != 0);
            default ->
                (bits == ISSUED || isNormalized(bits))
                        && !Bytes.isZero(bytes, at + 8, at + 28)
                        && !Bytes.isZero(bytes, at + 28, at + ISSUED_BYTES);
        };
    }

    /** Reads an amount that the {@link Walker} has passed. */
    public static Amount read(byte[] bytes, int at) {
        long bits = Bytes.int64(bytes, at);
        int sign = (bits & POSITIVE) == 0 ? -1 : 1;
        return switch (length(bytes[at])) {
            case NATIVE_BYTES -> new Amount.Native(sign * (bits & MAX_DROPS));
            case MPT_BYTES ->
                new Amount.Mpt(
                        new BigInteger(sign, bytes, at + 1, 8), Bytes.HEX.formatHex(bytes, at + 9, at + MPT_BYTES));
            default ->
                new Amount.Issued(
                        decimal(sign * mantissa(bits), exponent(bits)),
                        Currency.of(Arrays.copyOfRange(bytes, at + 8, at + 28)),
                        AccountId.read(bytes, at + 28));
        };
    }

    /** Writes the amount, or throws IllegalArgumentException if the ledger cannot hold the amount exactly. */
    public static void write(Amount amount, ByteSink out) {
        if (amount instanceof Amount.Native coins) {
            if (coins.drops() > MAX_DROPS || coins.drops() < -MAX_DROPS) {
                throw new IllegalArgumentException("is out of range");
            }
            out.int64(coins.drops() < 0 ? -coins.drops() : coins.drops() | POSITIVE);
        } else if (amount instanceof Amount.Mpt mpt) {
            if (mpt.units().abs().bitLength() > Long.SIZE) {
                throw new IllegalArgumentException("is out of range");
            }
            out.int8(mpt.units().signum() < 0 ? MPT_NEGATIVE : MPT_POSITIVE)
                    .int64(mpt.units().abs().longValue())
                    .bytes(Bytes.parseHex(mpt.issuanceId(), MPT_ID_BYTES, "mpt_issuance_id"));
        } else if (amount instanceof Amount.Issued issued) {
            out.int64(issuedBits(issued.value()))
                    .bytes(issued.currency().bytes())
                    .bytes(issued.issuer().bytes());
        }
    }

    /** An issued value as a node writes it: plain where that is short, otherwise all 16 digits and an exponent. */
    public static String text(BigDecimal issuedValue) {
        int exponent = issuedValue.precision() - issuedValue.scale() - MANTISSA_DIGITS;
        if (issuedValue.signum() == 0 || exponent == 0 || (exponent >= -25 && exponent <= -5)) {
            return issuedValue.toPlainString();
        }
        return issuedValue.scaleByPowerOfTen(-exponent).longValueExact() + "e" + exponent;
    }

    private static long issuedBits(BigDecimal value) {
        if (value.signum() == 0) {
            return ISSUED;
        }
        long exponent = (long) value.precision() - value.scale() - MANTISSA_DIGITS;
        if (exponent < MIN_EXPONENT || exponent > MAX_EXPONENT) {
            throw new IllegalArgumentException("is out of range");
        }
        if (value.stripTrailingZeros().precision() > MANTISSA_DIGITS) {
            throw new IllegalArgumentException("has more than " + MANTISSA_DIGITS + " significant digits");
        }
        long mantissa = value.abs().scaleByPowerOfTen((int) -exponent).longValueExact();
        return ISSUED | (value.signum() > 0 ? POSITIVE : 0) | (exponent + EXPONENT_BIAS) << MANTISSA_BITS | mantissa;
    }

    private static BigDecimal decimal(long mantissa, int exponent) {
        return mantissa == 0
                ? BigDecimal.ZERO
                : BigDecimal.valueOf(mantissa, -exponent).stripTrailingZeros();
    }

    private static boolean isNormalized(long bits) {
        return mantissa(bits) >= MIN_MANTISSA
                && mantissa(bits) < 10 * MIN_MANTISSA
                && exponent(bits) >= MIN_EXPONENT
                && exponent(bits) <= MAX_EXPONENT;
    }

    private static long mantissa(long bits) {
        return bits & ((1L << MANTISSA_BITS) - 1);
    }

    private static int exponent(long bits) {
        return (int) ((bits >>> MANTISSA_BITS) & 0xFF) - EXPONENT_BIAS;
    }
}

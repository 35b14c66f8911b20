package io.ledgerstamp.ledger.internal;

/**
 * The three forms of an Issue: the native currency's 20 zeros; a currency and its issuer; or an MPT's issuer, the
 * account whose number is 1, and the MPT's sequence number with its bytes reversed.
 */
public final class IssueFormat {
    public static final int NATIVE_BYTES = 20;
    public static final int ISSUED_BYTES = 40;
    public static final int MPT_BYTES = 44;

    private IssueFormat() {}

    /** The length of the Issue at {@code at}. It exceeds what is left before {@code end} if the Issue is cut short. */
    public static int length(byte[] bytes, int at, int end) {
        if (end - at < NATIVE_BYTES || Bytes.isZero(bytes, at, at + NATIVE_BYTES)) {
            return NATIVE_BYTES;
        }
        boolean mpt = end - at >= ISSUED_BYTES && bytes[at + 39] == 1 && Bytes.isZero(bytes, at + 20, at + 39);
        return mpt ? MPT_BYTES : ISSUED_BYTES;
    }

    /** The MPTokenIssuanceID of an MPT's Issue. */
    public static byte[] mptId(byte[] bytes, int at) {
        return new ByteSink(AmountFormat.MPT_ID_BYTES)
                .int32(Integer.reverseBytes(Bytes.int32(bytes, at + ISSUED_BYTES)))
                .bytes(bytes, at, at + 20)
                .toBytes();
    }

    public static void writeMpt(byte[] mptId, ByteSink out) {
        out.bytes(mptId, 4, mptId.length).bytes(new byte[19]).int8(1);
        out.int32(Integer.reverseBytes(Bytes.int32(mptId, 0)));
    }
}

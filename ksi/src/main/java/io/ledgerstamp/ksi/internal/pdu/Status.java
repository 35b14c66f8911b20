package io.ledgerstamp.ksi.internal.pdu;

/** The protocol's status codes. From 0104 to 0107 the two services mean different things by the same number. */
public final class Status {
    public static final int OK = 0;
    public static final int MALFORMED_REQUEST = 0x0101;
    public static final int AUTHENTICATION_FAILED = 0x0102;
    public static final int BAD_PAYLOAD = 0x0103;
    public static final int UPSTREAM_ERROR = 0x0300;

    public static final int LEVEL_TOO_HIGH = 0x0104;
    public static final int ROUND_TOO_LARGE = 0x0105;
    public static final int TOO_MANY_REQUESTS = 0x0106;
    public static final int HASH_TOO_LONG = 0x0107;

    public static final int TIME_RUNS_BACKWARDS = 0x0104;
    public static final int TIME_TOO_OLD = 0x0105;
    public static final int TIME_TOO_NEW = 0x0106;
    public static final int TIME_IN_FUTURE = 0x0107;

    private Status() {}
}

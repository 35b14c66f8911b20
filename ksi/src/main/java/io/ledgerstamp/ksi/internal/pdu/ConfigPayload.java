package io.ledgerstamp.ksi.internal.pdu;

import io.ledgerstamp.ksi.HashAlgorithm;
import io.ledgerstamp.ksi.internal.Tlv;
import io.ledgerstamp.ksi.internal.TlvFields;
import io.ledgerstamp.ksi.internal.TlvWriter;
import java.util.List;
import java.util.OptionalLong;

/** A gateway's configuration as it was sent, plausible or not. */
public record ConfigPayload(
        OptionalLong maxLevel,
        OptionalLong algorithmId,
        OptionalLong roundMillis,
        OptionalLong maxRequests,
        OptionalLong calendarFirst,
        OptionalLong calendarLast,
        List<String> parents) {
    private static final int MAX_LEVEL = 0x01;
    private static final int ALGORITHM = 0x02;
    private static final int ROUND = 0x03;
    private static final int MAX_REQUESTS = 0x04;
    private static final int PARENT = 0x10;
    private static final int CALENDAR_FIRST = 0x11;
    private static final int CALENDAR_LAST = 0x12;

    static ConfigPayload read(ServiceKind service, Tlv element) {
        TlvFields fields = service == ServiceKind.AGGREGATOR
                ? element.fields("an aggregator's configuration", MAX_LEVEL, ALGORITHM, ROUND, MAX_REQUESTS, PARENT)
                : element.fields("an extender's configuration", MAX_REQUESTS, PARENT, CALENDAR_FIRST, CALENDAR_LAST);
        return new ConfigPayload(
                fields.optionalLong(MAX_LEVEL),
                fields.optionalLong(ALGORITHM),
                fields.optionalLong(ROUND),
                fields.optionalLong(MAX_REQUESTS),
                fields.optionalLong(CALENDAR_FIRST),
                fields.optionalLong(CALENDAR_LAST),
                fields.all(PARENT).stream().map(Tlv::asString).toList());
    }

    public static byte[] ofAggregator(int maxLevel, HashAlgorithm algorithm, long roundMillis, int maxRequests) {
        return new TlvWriter()
                .integer(MAX_LEVEL, maxLevel)
                .integer(ALGORITHM, algorithm.id())
                .integer(ROUND, roundMillis)
                .integer(MAX_REQUESTS, maxRequests)
                .wrap(Envelope.CONFIG);
    }

    public static byte[] ofExtender(int maxRequests, long calendarFirst, long calendarLast) {
        return new TlvWriter()
                .integer(MAX_REQUESTS, maxRequests)
                .integer(CALENDAR_FIRST, calendarFirst)
                .integer(CALENDAR_LAST, calendarLast)
                .wrap(Envelope.CONFIG);
    }
}

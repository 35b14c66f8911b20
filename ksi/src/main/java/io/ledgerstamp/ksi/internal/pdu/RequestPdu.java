package io.ledgerstamp.ksi.internal.pdu;

import io.ledgerstamp.ksi.internal.Tlv;
import io.ledgerstamp.ksi.internal.TlvFields;
import io.ledgerstamp.ksi.internal.TlvWriter;
import java.util.Optional;

/** What a client sends: a query, a wish for the configuration, or both. */
public record RequestPdu(ServiceKind service, Envelope envelope, Optional<Query> query, boolean asksForConfig) {
    /** Reads a request without checking its MAC. Anything malformed throws {@code KsiFormatException}. */
    public static RequestPdu parse(byte[] bytes) {
        Tlv element = Tlv.parse(bytes);
        ServiceKind service = addressee(bytes);
        TlvFields fields = element.expect(service.requestTag, "a version 2 request")
                .fields(
                        "a request",
                        Envelope.HEADER,
                        Envelope.PAYLOAD,
                        Envelope.CONFIG,
                        Envelope.ACKNOWLEDGMENT,
                        Envelope.MAC);
        return new RequestPdu(
                service,
                new Envelope(element, fields),
                fields.optional(Envelope.PAYLOAD)
                        .map(it -> service == ServiceKind.AGGREGATOR ? Query.Sign.read(it) : Query.Extend.read(it)),
                fields.optional(Envelope.CONFIG).isPresent());
    }

    /** The service that should answer these bytes, even if they are malformed. */
    public static ServiceKind addressee(byte[] bytes) {
        boolean extender = bytes.length > 0 && (bytes[0] & 0x1F) == ServiceKind.EXTENDER.requestTag >> 8;
        return extender ? ServiceKind.EXTENDER : ServiceKind.AGGREGATOR;
    }

    public static byte[] encode(Login login, Query query) {
        ServiceKind service = query instanceof Query.Sign ? ServiceKind.AGGREGATOR : ServiceKind.EXTENDER;
        return Envelope.seal(service.requestTag, login, query.encode());
    }

    public static byte[] encodeConfigRequest(ServiceKind service, Login login) {
        return Envelope.seal(service.requestTag, login, new TlvWriter().wrap(Envelope.CONFIG));
    }
}

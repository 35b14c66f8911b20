package io.ledgerstamp.ksi;

import io.ledgerstamp.ksi.internal.Tlv;
import io.ledgerstamp.ksi.internal.TlvFields;
import io.ledgerstamp.ksi.internal.TlvWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** A client's identity, with what the aggregator noted about its request. {@link #toBytes} has no header. */
public final class Metadata extends Encoded implements Identity {
    static final int TAG = 0x04;

    private static final int CLIENT_ID = 0x01;
    private static final int MACHINE_ID = 0x02;
    private static final int SEQUENCE_NUMBER = 0x03;
    private static final int REQUEST_TIME = 0x04;
    private static final int PADDING = 0x1E;
    private static final int PADDING_FLAGS = Tlv.NON_CRITICAL | Tlv.FORWARD;

    private final String clientId;
    private final Optional<String> machineId;
    private final OptionalLong sequenceNumber;
    private final OptionalLong requestTimeMicros;
    private final boolean unambiguous;

    Metadata(Tlv element) {
        super(element.value());
        TlvFields fields = element.fields("metadata", PADDING, CLIENT_ID, MACHINE_ID, SEQUENCE_NUMBER, REQUEST_TIME);
        this.clientId = fields.one(CLIENT_ID).asString();
        this.machineId = fields.optional(MACHINE_ID).map(Tlv::asString);
        this.sequenceNumber = fields.optionalLong(SEQUENCE_NUMBER);
        this.requestTimeMicros = fields.optionalLong(REQUEST_TIME);
        List<Tlv> paddings = fields.all(PADDING);
        this.unambiguous =
                paddings.isEmpty() ? !looksLikeImprint(element.value()) : paddings.size() == 1 && isWellPadded(element);
    }

    public static Metadata of(String clientId) {
        return padded(new TlvWriter().string(CLIENT_ID, clientId));
    }

    public static Metadata of(String clientId, String machineId, long sequenceNumber, long requestTimeMicros) {
        return padded(new TlvWriter()
                .string(CLIENT_ID, clientId)
                .string(MACHINE_ID, machineId)
                .integer(SEQUENCE_NUMBER, sequenceNumber)
                .integer(REQUEST_TIME, requestTimeMicros));
    }

    private static Metadata padded(TlvWriter fields) {
        byte[] content = fields.toBytes();
        byte[] padding = content.length % 2 == 0 ? new byte[] {1, 1} : new byte[] {1};
        return new Metadata(Tlv.parse(new TlvWriter()
                .bytes(PADDING, PADDING_FLAGS, padding)
                .encoded(content)
                .wrap(TAG)));
    }

    private static boolean looksLikeImprint(byte[] value) {
        return HashAlgorithm.byId(value[0] & 0xFF)
                .filter(algorithm -> algorithm.digestLength() + 1 == value.length)
                .isPresent();
    }

    private static boolean isWellPadded(Tlv metadata) {
        Tlv first = metadata.children().get(0);
        return first.tag() == PADDING
                && !first.isLongForm()
                && first.flags() == PADDING_FLAGS
                && (Arrays.equals(first.value(), new byte[] {1}) || Arrays.equals(first.value(), new byte[] {1, 1}))
                && metadata.valueLength() % 2 == 0;
    }

    /** Whether the padding rule holds, which keeps a sibling hash from being passed off as an identity. */
    boolean isUnambiguous() {
        return unambiguous;
    }

    @Override
    public String clientId() {
        return clientId;
    }

    public Optional<String> machineId() {
        return machineId;
    }

    public OptionalLong sequenceNumber() {
        return sequenceNumber;
    }

    /** When the aggregator received the request, in microseconds since 1970. */
    public OptionalLong requestTimeMicros() {
        return requestTimeMicros;
    }

    @Override
    public String toString() {
        return clientId;
    }
}

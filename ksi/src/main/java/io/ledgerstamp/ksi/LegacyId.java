package io.ledgerstamp.ksi;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ledgerstamp.ksi.internal.Tlv;

/** The fixed-size identity of older signatures: {@code 03 00}, a length, a name, and zeros up to 29 bytes. */
public final class LegacyId extends Encoded implements Identity {
    private static final int LENGTH = 29;
    private static final int NAME_OFFSET = 3;
    private static final int MAX_NAME_LENGTH = 25;

    private final String clientId;

    LegacyId(Tlv element) {
        super(element.value());
        byte[] value = element.value();
        if (value.length != LENGTH || value[0] != 3 || value[1] != 0 || (value[2] & 0xFF) > MAX_NAME_LENGTH) {
            throw element.malformed("is not a legacy id: 29 bytes, starting with 03 00 and a length of at most 25");
        }
        for (int i = NAME_OFFSET + value[2]; i < LENGTH; i++) {
            if (value[i] != 0) {
                throw element.malformed("is a legacy id that is not filled up with zeros");
            }
        }
        this.clientId = new String(value, NAME_OFFSET, value[2], UTF_8);
    }

    @Override
    public String clientId() {
        return clientId;
    }

    @Override
    public String toString() {
        return clientId;
    }
}

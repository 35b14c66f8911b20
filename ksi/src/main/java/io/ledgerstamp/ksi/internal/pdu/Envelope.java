package io.ledgerstamp.ksi.internal.pdu;

import io.ledgerstamp.ksi.HashAlgorithm;
import io.ledgerstamp.ksi.Imprint;
import io.ledgerstamp.ksi.internal.Tlv;
import io.ledgerstamp.ksi.internal.TlvFields;
import io.ledgerstamp.ksi.internal.TlvWriter;
import java.security.MessageDigest;
import java.util.List;

/** What surrounds a PDU's payloads: the header first, and the MAC last. */
public final class Envelope {
    static final int HEADER = 0x01;
    static final int PAYLOAD = 0x02;
    static final int ERROR = 0x03;
    static final int CONFIG = 0x04;
    static final int ACKNOWLEDGMENT = 0x05;
    static final int MAC = 0x1F;

    private static final int LOGIN_ID = 0x01;
    private static final int INSTANCE_ID = 0x02;
    private static final int MESSAGE_ID = 0x03;

    private final byte[] pdu;
    private final String user;
    private final Imprint mac;

    Envelope(Tlv element, TlvFields fields) {
        this.pdu = element.encoded();
        this.user = fields.one(HEADER)
                .fields("a PDU header", LOGIN_ID, INSTANCE_ID, MESSAGE_ID)
                .one(LOGIN_ID)
                .asString();
        this.mac = fields.one(MAC).asImprint();
        List<Tlv> children = element.children();
        if (children.get(0).tag() != HEADER) {
            throw element.malformed("is a PDU whose header is not first");
        }
        if (children.get(children.size() - 1).tag() != MAC) {
            throw element.malformed("is a PDU whose MAC is not last");
        }
        if (fields.all(PAYLOAD, CONFIG, ACKNOWLEDGMENT).isEmpty()) {
            throw element.malformed("is a PDU without a payload");
        }
    }

    static byte[] seal(int tag, Login login, byte[] payloads) {
        int digestLength = login.algorithm().digestLength();
        byte[] pdu = new TlvWriter()
                .composite(HEADER, new TlvWriter().string(LOGIN_ID, login.user()))
                .encoded(payloads)
                .imprint(MAC, Imprint.of(login.algorithm(), new byte[digestLength]))
                .wrap(tag);
        System.arraycopy(login.hmac(pdu), 0, pdu, pdu.length - digestLength, digestLength);
        return pdu;
    }

    /** The login id that the sender gave. */
    public String user() {
        return user;
    }

    public HashAlgorithm macAlgorithm() {
        return mac.algorithm();
    }

    /** Whether the MAC is that of the login's key, in the login's algorithm and no other. */
    public boolean isAuthentic(Login login) {
        return mac.algorithm() == login.algorithm() && MessageDigest.isEqual(login.hmac(pdu), mac.digest());
    }
}

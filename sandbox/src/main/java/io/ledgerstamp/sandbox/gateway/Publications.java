package io.ledgerstamp.sandbox.gateway;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.ledgerstamp.ksi.PublicationRecord;
import io.ledgerstamp.ksi.PublishedData;
import io.ledgerstamp.ksi.internal.Tlv;
import io.ledgerstamp.ksi.internal.TlvWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The publications so far, and the signed file that lists them. Not thread-safe. */
final class Publications {
    private static final byte[] MAGIC = "KSIPUBLF".getBytes(US_ASCII);
    private static final int HEADER = 0x0701;
    private static final int CERTIFICATE = 0x0702;
    private static final int PUBLICATION = 0x0703;
    private static final int SIGNATURE = 0x0704;
    private static final int VERSION = 0x01;
    private static final int CREATION_TIME = 0x02;
    private static final int CERTIFICATE_ID = 0x01;
    private static final int CERTIFICATE_BYTES = 0x02;
    private static final List<String> REFERENCES = List.of("Ledgerstamp sandbox: not published anywhere");

    private final List<PublishedData> roots = new ArrayList<>();
    private byte @Nullable [] file;

    static PublicationRecord record(PublishedData root) {
        return PublicationRecord.of(root, REFERENCES, List.of());
    }

    void add(PublishedData root) {
        roots.add(root);
        file = null;
    }

    /** 0 if there is no publication. */
    long latestTime() {
        return roots.isEmpty() ? 0 : roots.get(roots.size() - 1).time();
    }

    /** Signed when it is first asked for. Its creation time is that of its newest publication. */
    byte[] file(SigningKey key) {
        if (file == null) {
            TlvWriter content = new TlvWriter()
                    .encoded(MAGIC)
                    .composite(HEADER, new TlvWriter().integer(VERSION, 1).integer(CREATION_TIME, latestTime()))
                    .composite(
                            CERTIFICATE,
                            new TlvWriter()
                                    .bytes(CERTIFICATE_ID, key.certificateId())
                                    .bytes(CERTIFICATE_BYTES, key.certificate()));
            roots.forEach(root ->
                    content.bytes(PUBLICATION, Tlv.parse(record(root).toBytes()).value()));
            file = content.bytes(SIGNATURE, key.signDetached(content.toBytes())).toBytes();
        }
        return file.clone();
    }
}

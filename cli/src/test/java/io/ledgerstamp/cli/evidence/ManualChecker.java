package io.ledgerstamp.cli.evidence;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * A second checker of one partition, which follows {@code topology-docs/reference/formats.md}. It must use
 * none of Ledgerstamp's code: if the two disagree, the format or the page has changed.
 */
final class ManualChecker {
    record Tree(int leafCount, byte[] signature) {}

    private static final byte[] SHA_256 = {1};

    private final GuardtimeVerifier sdk;
    private final String topic;
    private final List<Event> records;
    private final List<String> gaps = new ArrayList<>();
    private long sequence;
    private byte[] previousHash = {};
    private int nextOffset;
    private int checked;

    /** The records lie at offsets from 0. */
    ManualChecker(GuardtimeVerifier sdk, String topic, List<Event> records) {
        this.sdk = sdk;
        this.topic = topic;
        this.records = records;
    }

    int checkedRecords() {
        return checked;
    }

    /** Each as "first-last". */
    List<String> gaps() {
        return gaps;
    }

    /** Checks the chain's next batch. */
    void check(byte[] manifest, byte[] seed, List<Tree> trees) throws Exception {
        ByteBuffer in = ByteBuffer.wrap(manifest);
        int version = in.get();
        assertThat(version).isBetween(1, 2);
        assertThat(take(in, 4)).asString(US_ASCII).isEqualTo("LSBM");
        assertThat(take(in, in.get() & 0xFF)).asString(US_ASCII).isEqualTo(topic);
        take(in, 16);
        assertThat(in.getInt()).isZero();
        assertThat(in.getLong()).isEqualTo(sequence);
        byte[] link = take(in, 32);
        if (sequence++ > 0) {
            assertThat(link).isEqualTo(previousHash);
        }
        previousHash = hash(manifest);

        List<byte[]> documents = new ArrayList<>();
        if (version == 2) {
            checkGap(in.getLong(), in.getLong());
        } else {
            for (int left = in.getInt(); left > 0; left--) {
                checkEntry(in, documents);
            }
        }
        assertThat(in.hasRemaining()).isFalse();

        assertThat(trees).isNotEmpty();
        Iterator<byte[]> next = documents.iterator();
        for (int t = 0; t < trees.size(); t++) {
            List<byte[]> leaves = new ArrayList<>(List.of(hash(manifest)));
            for (int i = 0; i < trees.get(t).leafCount(); i++) {
                leaves.add(next.next());
            }
            sdk.assertSigns(trees.get(t).signature(), root(leaves, hash(seed, fourBytes(t))));
        }
        assertThat(next).isExhausted();
    }

    static byte[] keyDigest(Event record) {
        return hash(field(record.key()));
    }

    static byte[] contentDigest(Event record) {
        byte[] value = record.value();
        ByteArrayOutputStream fields = new ByteArrayOutputStream();
        fields.writeBytes(field(value == null ? null : hash(value)));
        for (Header header : record.headers()) {
            fields.writeBytes(field(header.key().getBytes(UTF_8)));
            fields.writeBytes(field(header.value()));
        }
        return hash(fields.toByteArray());
    }

    static byte[] hash(byte[]... parts) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            List.of(parts).forEach(digest::update);
            return digest.digest();
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError(e);
        }
    }

    private void checkGap(long first, long last) {
        assertThat(first).isEqualTo(nextOffset).isLessThanOrEqualTo(last);
        gaps.add(first + "-" + last);
        nextOffset = Math.toIntExact(last + 1);
    }

    private void checkEntry(ByteBuffer in, List<byte[]> documents) {
        assertThat(in.getLong()).isEqualTo(nextOffset);
        Event record = records.get(nextOffset++);
        checked++;
        assertThat(in.getLong()).isEqualTo(record.timestamp());
        assertThat(take(in, 32)).isEqualTo(keyDigest(record));
        assertThat(take(in, 32)).isEqualTo(contentDigest(record));
        int outcome = in.get();
        assertThat(outcome).isBetween(1, 4);
        if (outcome <= 2) {
            documents.add(take(in, 32));
        } else {
            take(in, in.get());
        }
        if (outcome == 1) {
            byte[] value = record.value();
            assertThat(documents.get(documents.size() - 1)).isEqualTo(value == null ? hash() : hash(value));
        }
        if (outcome == 2 || outcome == 4) {
            take(in, 32);
        }
    }

    private static byte[] root(List<byte[]> leaves, byte[] secret) {
        List<byte[]> row = new ArrayList<>();
        byte[] node = new byte[32];
        for (byte[] leaf : leaves) {
            node = join(hash(SHA_256, node, secret), leaf, 1);
            row.add(node);
        }
        for (int level = 2; row.size() > 1; level++) {
            List<byte[]> above = new ArrayList<>();
            for (int i = 0; i < row.size(); i += 2) {
                above.add(i + 1 < row.size() ? join(row.get(i), row.get(i + 1), level) : row.get(i));
            }
            row = above;
        }
        return row.get(0);
    }

    private static byte[] join(byte[] left, byte[] right, int level) {
        return hash(SHA_256, left, SHA_256, right, new byte[] {(byte) level});
    }

    private static byte[] field(byte @Nullable [] bytes) {
        return bytes == null
                ? fourBytes(-1)
                : ByteBuffer.allocate(4 + bytes.length)
                        .putInt(bytes.length)
                        .put(bytes)
                        .array();
    }

    private static byte[] fourBytes(int number) {
        return ByteBuffer.allocate(4).putInt(number).array();
    }

    private static byte[] take(ByteBuffer in, int length) {
        byte[] bytes = new byte[length];
        in.get(bytes);
        return bytes;
    }
}

package io.ledgerstamp.evidence.internal.round;

import static org.assertj.core.api.Assertions.assertThat;

import io.ledgerstamp.evidence.internal.batch.ChainPosition;
import io.ledgerstamp.evidence.internal.batch.MalformedBatchException;
import io.ledgerstamp.evidence.internal.batch.Manifest;
import io.ledgerstamp.evidence.internal.batch.ManifestEntry;
import io.ledgerstamp.evidence.internal.batch.Outcome;
import io.ledgerstamp.evidence.internal.batch.RecordDigests;
import io.ledgerstamp.evidence.internal.batch.SealedBatch;
import io.ledgerstamp.evidence.internal.batch.Sha256;
import io.ledgerstamp.evidence.internal.batch.TopicId;
import io.ledgerstamp.internal.Hex;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The expected bytes are written out from topology-docs/reference/formats.md, and the hashes computed as it says. */
class RoundFormatsTest {
    private static final String A = "AA".repeat(32);
    private static final String B = "BB".repeat(32);
    private static final String C = "CC".repeat(32);
    private static final byte[] HEADER =
            Hex.parse("01" + "4C535244" + "0000000000000007" + A + "00000001" + "06" + "6F7264657273" + "00000003"
                    + "0000000000000004" + "0000000000000100" + "0000000000000200" + "00000002" + B + C);
    private static final byte[] PAGE = Hex.parse(
            "01" + "4C53524E" + "0000000000000002" + "0000000000000005" + "00000002" + A + B + "00000001" + C);

    @Test
    void aHeaderHasTheBytesAndTheRootThatTheManualSpecifies() {
        RoundHeader header = new RoundHeader(
                7,
                Hex.parse(A),
                List.of(new RoundHeader.Run("orders", 3, 4, 256, 512, List.of(Hex.parse(B), Hex.parse(C)))));

        assertThat(header.bytes()).isEqualTo(HEADER);
        assertThat(RoundHeader.parse(HEADER)).usingRecursiveComparison().isEqualTo(header);
        assertThat(header.tree().root()).isEqualTo(pair(pair(Sha256.of(HEADER), Hex.parse(B)), Hex.parse(C)));
        assertThat(header.pathOf(Hex.parse(A))).isEmpty();
    }

    @Test
    void aRenewalsPageHasTheBytesThatTheManualSpecifies() {
        RenewalPage page = new RenewalPage(2, 5, List.of(Hex.parse(A), Hex.parse(B)), List.of(Hex.parse(C)));

        assertThat(page.bytes()).isEqualTo(PAGE);
        assertThat(RenewalPage.parse(PAGE)).usingRecursiveComparison().isEqualTo(page);
    }

    @Property(tries = 500, seed = "20260101")
    void changedBytesAreRefusedOrReadAsExactlyWhatTheySay(@ForAll long seed) {
        Random random = new Random(seed);
        boolean header = random.nextBoolean();
        byte[] whole = header ? HEADER : PAGE;
        byte[] bytes = Arrays.copyOf(whole, random.nextBoolean() ? whole.length : 1 + random.nextInt(whole.length + 1));
        bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));

        try {
            assertThat(
                            header
                                    ? RoundHeader.parse(bytes).bytes()
                                    : RenewalPage.parse(bytes).bytes())
                    .isEqualTo(bytes);
        } catch (MalformedBatchException e) {
            assertThat(e).hasMessageMatching("(?s).*(header|renewal).*");
        }
    }

    @Property(tries = 100, seed = "20260101")
    void aBatchsTreeIsTheManualsAndNoPathHasAnotherDocumentsHash(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] secret = Sha256.of(ByteBuffer.allocate(8).putLong(seed).array());
        List<ManifestEntry> entries = new ArrayList<>();
        Map<Long, byte[]> documents = new TreeMap<>();
        for (long offset = random.nextInt(5), count = 1 + random.nextInt(40);
                entries.size() < count;
                offset += 1 + random.nextInt(2)) {
            byte[] document = Sha256.of(ByteBuffer.allocate(8).putLong(offset).array());
            boolean stamped = random.nextInt(5) > 0;
            entries.add(ManifestEntry.of(
                    offset,
                    1,
                    RecordDigests.of(null, document, List.of()),
                    stamped ? new Outcome.Stamped(document, null) : new Outcome.Rejected("BAD", null)));
            if (stamped) {
                documents.put(offset, document);
            }
        }
        Manifest manifest = Manifest.of(ChainPosition.first("orders", TopicId.NONE, 0), entries);
        List<byte[]> row = new ArrayList<>();
        for (byte[] leaf : Stream.concat(Stream.of(manifest.hash()), documents.values().stream())
                .toList()) {
            row.add(pair(
                    leaf,
                    Sha256.of(ByteBuffer.allocate(40)
                            .put(secret)
                            .put(Hex.parse("4C534552"))
                            .putInt(row.size())
                            .array())));
        }

        BlindedTree tree = new BlindedTree(new SealedBatch(manifest, secret));

        assertThat(tree.root()).isEqualTo(rootOf(row));
        documents.forEach((offset, document) -> {
            assertThat(tree.pathAt(offset).stream().reduce(document, RoundFormatsTest::pair))
                    .isEqualTo(tree.root());
            assertThat(tree.pathAt(offset)).doesNotContainAnyElementsOf(documents.values());
        });
    }

    private static byte[] rootOf(List<byte[]> row) {
        return row.size() == 1
                ? row.get(0)
                : rootOf(IntStream.range(0, (row.size() + 1) / 2)
                        .mapToObj(index -> 2 * index + 1 == row.size()
                                ? row.get(2 * index)
                                : pair(row.get(2 * index), row.get(2 * index + 1)))
                        .toList());
    }

    private static byte[] pair(byte[] one, byte[] other) {
        return Sha256.of(Hex.parse(Stream.of(one, other).map(Hex::of).sorted().collect(Collectors.joining())));
    }
}

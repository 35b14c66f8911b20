package io.ledgerstamp.evidence.internal.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ManifestTest {
    private static final byte[] EMPTY = {};

    /** Written out from the tables in topology-docs/reference/formats.md, a field at a time. */
    private static final String GAP_UP_TO_OFFSETS = String.join(
            "",
            "02",
            "4C53424D",
            "06",
            "6F7264657273",
            "00000000000000010000000000000002",
            "00000003",
            "0000000000000004",
            "AB".repeat(32));

    @Property(tries = 100, seed = "20260101")
    void readsBackWhatItWrote(@ForAll long seed) {
        Manifest written = manifest(new Random(seed));
        Manifest read = Manifest.parse(written.bytes());

        assertThat(read.entries()).usingRecursiveComparison().isEqualTo(written.entries());
        assertThat(Manifest.of(read.position(), read.entries()).bytes()).isEqualTo(written.bytes());
    }

    @Property(tries = 500, seed = "20260101")
    void refusesChangedBytesOrReadsThemAsExactlyWhatTheySay(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] bytes = manifest(random).bytes().clone();
        bytes[random.nextInt(Math.min(bytes.length, 200))] ^= (byte) (1 << random.nextInt(8));
        try {
            Manifest read = Manifest.parse(bytes);
            assertThat(Manifest.of(read.position(), read.entries()).bytes()).isEqualTo(bytes);
        } catch (MalformedBatchException e) {
            assertThat(e).hasMessageMatching(".*(manifest|outcome).*");
        }
    }

    @Test
    void refusesEveryCutAndAnAddedByte() {
        for (byte[] bytes :
                List.of(manifest(new Random(1)).bytes(), gap(new Random(1)).bytes())) {
            for (int length = 0; length <= bytes.length + 1; length++) {
                byte[] changed = Arrays.copyOf(bytes, length);
                if (length != bytes.length) {
                    assertThatThrownBy(() -> Manifest.parse(changed)).isInstanceOf(MalformedBatchException.class);
                }
            }
        }
    }

    @Test
    void aGapHasTheBytesThatTheManualSpecifies() {
        byte[] golden = HexFormat.of().parseHex(GAP_UP_TO_OFFSETS + "0000000000000100" + "0000000100000000");
        ChainPosition position = new ChainPosition(
                "orders", new TopicId(1, 2), 3, 4, HexFormat.of().parseHex("AB".repeat(32)));

        assertThat(Manifest.ofGap(position, 256, 1L << 32).bytes()).isEqualTo(golden);
        Manifest read = Manifest.parse(golden);
        assertThat(read.position()).usingRecursiveComparison().isEqualTo(position);
        assertThat(read)
                .extracting(Manifest::isGap, Manifest::firstOffset, Manifest::lastOffset, Manifest::entries)
                .containsExactly(true, 256L, 1L << 32, List.of());
    }

    @Test
    void refusesAGapThatIsBackwardsOrNegative() {
        for (String offsets :
                List.of("0000000000000002" + "0000000000000001", "FFFFFFFFFFFFFFFF" + "0000000000000001")) {
            assertThatThrownBy(() -> Manifest.parse(HexFormat.of().parseHex(GAP_UP_TO_OFFSETS + offsets)))
                    .isInstanceOf(MalformedBatchException.class)
                    .hasMessageContaining("no gap goes from");
        }
    }

    @Property(tries = 500, seed = "20260101")
    void readsBackAGapAndRefusesChangedBytesOrReadsThemAsExactlyWhatTheySay(@ForAll long seed) {
        Random random = new Random(seed);
        Manifest written = gap(random);
        assertThat(Manifest.parse(written.bytes())).usingRecursiveComparison().isEqualTo(written);

        byte[] bytes = written.bytes().clone();
        bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
        try {
            Manifest read = Manifest.parse(bytes);
            assertThat(Manifest.ofGap(read.position(), read.firstOffset(), read.lastOffset())
                            .bytes())
                    .isEqualTo(bytes);
        } catch (MalformedBatchException e) {
            assertThat(e).hasMessageContaining("manifest");
        }
    }

    @Test
    void tellsNullFromEmptyAndOneArrangementOfHeadersFromAnother() {
        byte[] one = {1};
        Stream<RecordDigests> digests = Stream.of(
                digests(null, null),
                digests(EMPTY, null),
                digests(null, EMPTY),
                digests(null, EMPTY, new SourceRecord.Header("", null)),
                digests(null, EMPTY, new SourceRecord.Header("", EMPTY)),
                digests(null, EMPTY, new SourceRecord.Header("ab", EMPTY)),
                digests(null, EMPTY, new SourceRecord.Header("a", new byte[] {'b'})),
                digests(null, EMPTY, new SourceRecord.Header("a", one), new SourceRecord.Header("b", one)),
                digests(null, EMPTY, new SourceRecord.Header("b", one), new SourceRecord.Header("a", one)));

        HexFormat hex = HexFormat.of();
        assertThat(digests.map(each -> hex.formatHex(each.key()) + hex.formatHex(each.content())))
                .doesNotHaveDuplicates();
    }

    private static RecordDigests digests(byte[] key, byte[] value, SourceRecord.Header... headers) {
        return RecordDigests.of(key, value, List.of(headers));
    }

    private static Manifest manifest(Random random) {
        List<ManifestEntry> entries = new ArrayList<>();
        long offset = random.nextLong(1L << 50);
        for (int left = 1 + random.nextInt(8); left > 0; left--) {
            byte[] transaction = random.nextBoolean() ? hash(random) : null;
            Outcome outcome = random.nextBoolean()
                    ? new Outcome.Stamped(hash(random), transaction)
                    : new Outcome.Rejected("R".repeat(1 + random.nextInt(64)), transaction);
            offset += 1 + random.nextInt(3);
            entries.add(new ManifestEntry(offset, random.nextLong(1L << 44), hash(random), hash(random), outcome));
        }
        return Manifest.of(position(random), entries);
    }

    private static Manifest gap(Random random) {
        long first = random.nextBoolean() ? 0 : random.nextLong(1L << 50);
        return Manifest.ofGap(position(random), first, first + (random.nextBoolean() ? 0 : random.nextLong(1L << 50)));
    }

    private static ChainPosition position(Random random) {
        String topic = "t".repeat(random.nextBoolean() ? 249 : 1 + random.nextInt(20));
        TopicId id = new TopicId(random.nextLong(), random.nextLong());
        return new ChainPosition(topic, id, random.nextInt(100), random.nextLong(1L << 40), hash(random));
    }

    private static byte[] hash(Random random) {
        byte[] hash = new byte[32];
        random.nextBytes(hash);
        return hash;
    }
}

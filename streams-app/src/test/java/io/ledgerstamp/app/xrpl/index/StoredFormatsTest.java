package io.ledgerstamp.app.xrpl.index;

import static io.ledgerstamp.app.xrpl.index.Changes.ACCOUNT;
import static io.ledgerstamp.app.xrpl.index.Changes.OFFER;
import static io.ledgerstamp.app.xrpl.index.Changes.highest;
import static io.ledgerstamp.app.xrpl.index.Changes.keylet;
import static io.ledgerstamp.app.xrpl.index.Changes.lowest;
import static io.ledgerstamp.app.xrpl.index.Changes.transaction;
import static io.ledgerstamp.ledger.AffectedKeylet.Action.CREATED;
import static io.ledgerstamp.ledger.AffectedKeylet.Action.DELETED;
import static io.ledgerstamp.ledger.AffectedKeylet.Action.MODIFIED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.internal.Hex;
import io.ledgerstamp.ledger.Keylet;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;

/** The samples are what running deployments hold. A new format adds samples, and never edits these. */
class StoredFormatsTest {
    private static final Keylet BUSY = keylet(ACCOUNT, "11");
    private static final Keylet SEEDED = keylet(ACCOUNT, "22");
    private static final Keylet GONE = keylet(OFFER, "33");
    private static final Keylet ONLY_NAMED = keylet(OFFER, "44");

    @Test
    void readsAndGoesOnWithAStoreOfFormat1() throws IOException {
        MemoryIndex index = new MemoryIndex(1);
        for (String line : sample("store-1.txt")) {
            String[] pair = line.split(" ");
            index.stores.get(0).put(Bytes.wrap(Hex.parse(pair[0])), Hex.parse(pair[1]));
        }
        index.restart();
        index.applyEach(transaction(20L, 0, MODIFIED, GONE));

        assertThat(index.pages(lowest(0), highest(0), 10, true))
                .containsExactly(
                        new KeyletEntry(BUSY.toString(), "metadata", 17L),
                        new KeyletEntry(SEEDED.toString(), "state", 10L),
                        new KeyletEntry(ONLY_NAMED.toString(), "named", null));
        assertThat(index.status())
                .isEqualTo(new IndexStatus(1, 11, true, 21L, new IndexStatus.Seed(10, 2, true), null));
        HistoryScan.Question everything = new HistoryScan.Question(BUSY.bytes(), new byte[0], 100, 1_800_000_000);
        List<HistoryEntry> history =
                HistoryScan.answer(index.stores.get(0), everything, false).entries();
        assertThat(history)
                .extracting(HistoryEntry::ledgerIndex)
                .containsExactly(3L, 11L, 12L, 13L, 14L, 15L, 16L, 17L);
        assertThat(history.get(0)).isEqualTo(new HistoryEntry("AB".repeat(32), "created", 3L, 2L));

        List<Pack> waiting = new ArrayList<>();
        Inbox.drain(index.stores.get(0), waiting::add);
        assertThat(waiting).extracting(pack -> pack.changes().size()).containsExactly(2);
    }

    @Test
    void readsInputsOfFormat1() throws IOException {
        List<IndexInput> inputs = sample("inputs-1.txt").stream()
                .map(line -> IndexInput.decode(Hex.parse(line)))
                .toList();

        Pack pack = (Pack) inputs.get(0);
        assertThat(pack.topic() + "-" + pack.partition()).isEqualTo("raw-3");
        assertThat(pack.changes())
                .extracting(
                        change -> Keylet.of(change.keylet()),
                        Change::revision,
                        change -> Hex.of(change.transactionHash()),
                        Change::offset)
                .containsExactly(
                        tuple(BUSY, Revision.of(3L, 2, CREATED), "AB".repeat(32), 77L),
                        tuple(GONE, Revision.of(null, -1, DELETED), "CD".repeat(32), 78L));
        assertThat(inputs.get(1))
                .usingRecursiveComparison()
                .isEqualTo(new IndexInput.StateObject(10, SEEDED.bytes(), null));
        assertThat(inputs.get(2)).isEqualTo(new IndexInput.StateEnd(10, 2));
    }

    @Test
    void stopsAtAFormatOfALaterRelease() {
        assertThatThrownBy(() -> ObjectRecord.decode(new byte[] {2, 0})).hasMessageContaining("format 2");
    }

    @Test
    void keysStayInTheirPartitions() {
        assertThat(IntStream.of(0x00, 0x2A, 0x2B, 0x7F, 0x80, 0xFF).map(new KeyRanges(6)::partitionOfLeadingByte))
                .containsExactly(0, 0, 1, 2, 3, 5);
    }

    @Test
    void tasksStoresAndInternalTopicsKeepTheirNames() throws IOException {
        String topology = TestTopology.of(Settings.of(Map.of()), change -> {})
                .topology()
                .describe()
                .toString();

        assertThat(topology.lines().map(String::strip).filter(line -> line.matches("\\w.*: .*")))
                .containsExactlyElementsOf(sample("topology.txt"));
    }

    private static List<String> sample(String name) throws IOException {
        try (InputStream in = StoredFormatsTest.class.getResourceAsStream(name)) {
            return new String(in.readAllBytes())
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .toList();
        }
    }
}

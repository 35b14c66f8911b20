package io.ledgerstamp.ledger.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ledgerstamp.ledger.Hash256;
import io.ledgerstamp.ledger.proof.ProvenLedger.Entry;
import io.ledgerstamp.testing.SharedData;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RealLedgersTest {
    private record Served(String[] expected, LedgerHeader header, List<Entry> entries, JsonNode state) {}

    private static final List<Served> LEDGERS = new ArrayList<>();

    private final Random random = new Random(4);

    @BeforeEach
    void load() throws IOException {
        List<String> rows = Files.readAllLines(SharedData.path("ledger/ledgers/expected.tsv"));
        ObjectMapper json = new ObjectMapper();
        for (String row : rows.subList(1 + LEDGERS.size(), rows.size())) {
            String[] expected = row.split("\t");
            JsonNode ledger = json.readTree(
                            SharedData.path("ledger/ledgers/" + expected[0]).toFile())
                    .at("/result/ledger");
            List<Entry> entries = new ArrayList<>();
            ledger.get("transactions").forEach(tx -> entries.add(new Entry(bytes(tx, "tx_blob"), bytes(tx, "meta"))));
            LEDGERS.add(new Served(
                    expected, LedgerHeader.parse(bytes(ledger, "ledger_data")), entries, ledger.path("accountState")));
        }
        assertThat(LEDGERS).hasSize(77);
    }

    @Test
    void everyLedgerHasItsPublishedHashAndComesOutInOrderOfExecution() throws ProofException {
        for (Served served : LEDGERS) {
            ProvenLedger ledger = ProvenLedger.prove(served.header, served.entries);

            assertThat(ledger.header().index()).isEqualTo(Long.parseLong(served.expected[2]));
            assertThat(ledger.header().hash()).hasToString(served.expected[3]);
            assertThat(ledger.header().parentHash()).hasToString(served.expected[4]);
            assertThat(ledger.header().closeTime().getEpochSecond())
                    .isEqualTo(946_684_800 + Long.parseLong(served.expected[7]));
            assertThat(ledger.transactions())
                    .extracting(entry -> ByteBuffer.wrap(entry.metadata()).getInt(2))
                    .isEqualTo(IntStream.range(0, Integer.parseInt(served.expected[8]))
                            .boxed()
                            .toList());
        }
    }

    @Test
    void everyLedgerFailsWithATransactionRemovedRepeatedOrAdded() {
        for (Served served : LEDGERS) {
            assertRefused(served, with(served.entries, new Entry(new byte[] {0x12}, new byte[0])));
            if (!served.entries.isEmpty()) {
                List<Entry> fewer = new ArrayList<>(served.entries);
                Entry removed = fewer.remove(random.nextInt(fewer.size()));
                assertRefused(served, fewer);
                assertRefused(served, with(served.entries, removed));
            }
        }
    }

    @Test
    void everyLedgerFailsWithAMetadataByteChanged() {
        for (Served served : LEDGERS) {
            if (!served.entries.isEmpty()) {
                List<Entry> others = new ArrayList<>(served.entries);
                Entry chosen = others.remove(random.nextInt(others.size()));
                byte[] metadata = chosen.metadata().clone();
                metadata[random.nextInt(metadata.length)] ^= 1;
                assertRefused(served, with(others, new Entry(chosen.blob(), metadata)));
            }
        }
    }

    @Test
    void everyWholeStateHoldsAndFailsWithAnObjectMissing() throws ProofException {
        List<Served> withState =
                LEDGERS.stream().filter(served -> !served.state.isEmpty()).toList();
        assertThat(withState).hasSize(9);
        for (Served served : withState) {
            proveState(served, -1);
            assertThatExceptionOfType(ProofException.class)
                    .isThrownBy(() -> proveState(served, random.nextInt(served.state.size())))
                    .withMessageContaining("the header says " + served.expected[6]);
        }
    }

    private static void proveState(Served served, int leftOut) throws ProofException {
        StateProof proof = new StateProof(served.header);
        for (int i = 0; i < served.state.size(); i++) {
            if (i != leftOut) {
                proof.add(Hash256.of(bytes(served.state.get(i), "index")), bytes(served.state.get(i), "data"));
            }
        }
        proof.finish();
    }

    private static void assertRefused(Served served, List<Entry> entries) {
        assertThatExceptionOfType(ProofException.class)
                .as(served.expected[0])
                .isThrownBy(() -> ProvenLedger.prove(served.header, entries));
    }

    private static List<Entry> with(List<Entry> entries, Entry more) {
        List<Entry> all = new ArrayList<>(entries);
        all.add(more);
        return all;
    }

    private static byte[] bytes(JsonNode object, String key) {
        return HexFormat.of().parseHex(object.get(key).textValue());
    }
}

package io.ledgerstamp.app.xrpl.index;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ledgerstamp.app.http.ApiClient;
import io.ledgerstamp.internal.Hex;
import io.ledgerstamp.ledger.AffectedKeylet;
import io.ledgerstamp.ledger.AffectedKeylet.Action;
import io.ledgerstamp.ledger.Hash256;
import io.ledgerstamp.ledger.Keylet;
import io.ledgerstamp.ledger.LedgerFormatException;
import io.ledgerstamp.ledger.Metadata;
import io.ledgerstamp.ledger.Transaction;
import io.ledgerstamp.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class RealLedgersIT {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** These objects change without any transaction. */
    private static final int LEDGER_HASHES = 0x68;

    @Test
    void twoInstancesListASeededLedgerAndThenFollowShuffledLedgers(@TempDir Path folder) throws Exception {
        List<Keylet> state = stateOf("xrpl", 40_000);
        List<LedgerChanges> transactions = transactionsOf("xrpl", 11_119_607, 11_119_627);
        assertThat(transactions).hasSize(467);
        Random random = new Random(4);

        try (TwoInstances deployment = new TwoInstances(folder, Map.of())) {
            deployment.first.streams.start();
            deployment.second.streams.start();
            deployment.seed(Changes.shuffledAndPartlyRepeated(random, Changes.state(40_000, state)));
            deployment.awaitSharedByBoth();
            TwoInstances.await()
                    .until(() -> TwoInstances.indexStatus(deployment.first.api)
                            .at("/seed/complete")
                            .asBoolean());
            assertThat(walk(deployment.apis())).isEqualTo(state);

            deployment.send(Changes.shuffledAndPartlyRepeated(random, transactions));
            deployment.awaitIndexed();
            IndexModel model = new IndexModel(asPublished(transactions), 40_000, state);
            List<Keylet> busiest = model.touched().stream()
                    .sorted(Comparator.comparing(
                            keylet -> -model.history(keylet).size()))
                    .limit(10)
                    .toList();
            for (ApiClient api : deployment.apis()) {
                for (int type : List.of(0, 0x61, 0x64, 0x6F, 0x72)) {
                    TwoInstances.assertAnswersMatch(api, model, type, busiest);
                }
            }
        }
    }

    @Test
    void aSeedAndTheLedgersAfterItGiveTheLastLedgersState() throws Exception {
        List<Object> inputs = new ArrayList<>(Changes.state(1, stateOf("xahau", 1)));
        inputs.addAll(transactionsOf("xahau", 2, 6));

        MemoryIndex index = new MemoryIndex(4).apply(Changes.shuffledAndPartlyRepeated(new Random(4), inputs));

        assertThat(index.keylets())
                .containsExactlyElementsOf(stateOf("xahau", 6).stream()
                        .filter(keylet -> keylet.type() != LEDGER_HASHES)
                        .map(Keylet::toString)
                        .toList());
    }

    /** With ledger_keylet alone, asking the instances in turn. */
    private static List<Keylet> walk(List<ApiClient> apis) {
        List<Keylet> found = new ArrayList<>();
        Keylet low = Changes.lowest(0);
        while (true) {
            ApiClient.Reply reply = apis.get(found.size() % apis.size())
                    .get("/v1/keylets/first" + TwoInstances.range(low, Changes.highest(0)));
            if (reply.status() != 200) {
                assertThat(reply.status()).isEqualTo(404);
                return found;
            }
            found.add(Keylet.parse(reply.json().get("keylet").asText()));
            low = new Keylet(0, found.get(found.size() - 1).key());
        }
    }

    private static List<Keylet> stateOf(String network, long ledgerIndex) throws IOException {
        List<Keylet> state = new ArrayList<>();
        // An object's data starts with the header and the value of LedgerEntryType.
        ledger(network, ledgerIndex)
                .get("accountState")
                .forEach(object ->
                        state.add(Keylet.parse(object.get("data").asText().substring(2, 6)
                                + object.get("index").asText())));
        state.sort(Comparator.comparing(Keylet::key));
        return state;
    }

    private static List<LedgerChanges> transactionsOf(String network, long from, long to)
            throws IOException, LedgerFormatException {
        List<LedgerChanges> transactions = new ArrayList<>();
        for (long ledgerIndex = from; ledgerIndex <= to; ledgerIndex++) {
            for (JsonNode entry : ledger(network, ledgerIndex).get("transactions")) {
                Metadata metadata = Metadata.parse(Hex.parse(entry.get("meta").asText()));
                Hash256 hash = Transaction.hashOf(Hex.parse(entry.get("tx_blob").asText()));
                transactions.add(
                        Changes.of(Changes.SOURCE, hash, ledgerIndex, metadata.transactionIndex(), metadata.keylets()));
            }
        }
        return transactions;
    }

    /** The same transactions with the corpus's expected keylets, which our code did not compute. */
    private static List<LedgerChanges> asPublished(List<LedgerChanges> transactions) throws IOException {
        Map<String, List<AffectedKeylet>> expected = new HashMap<>();
        for (String line : Files.readAllLines(SharedData.path("ledger/xrpl.jsonl"))) {
            JsonNode row = JSON.readTree(line);
            List<AffectedKeylet> keylets = new ArrayList<>();
            row.at("/expect/keylets")
                    .forEach(node -> keylets.add(new AffectedKeylet(
                            Keylet.parse(node.get("keylet").asText()),
                            Action.valueOf(node.get("action").asText().toUpperCase(Locale.ROOT)))));
            expected.put(row.get("hash").asText(), keylets);
        }
        return transactions.stream()
                .map(each -> Changes.of(
                        each.source(),
                        each.transactionHash(),
                        each.ledgerIndex(),
                        each.transactionIndex(),
                        expected.get(each.transactionHash().toString())))
                .toList();
    }

    private static JsonNode ledger(String network, long ledgerIndex) throws IOException {
        return JSON.readTree(SharedData.path("ledger/ledgers/" + network + "-" + ledgerIndex + ".json")
                        .toFile())
                .at("/result/ledger");
    }
}

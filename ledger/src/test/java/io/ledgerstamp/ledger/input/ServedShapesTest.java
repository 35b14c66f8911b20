package io.ledgerstamp.ledger.input;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.Network;
import io.ledgerstamp.ledger.Transaction;
import io.ledgerstamp.ledger.signing.TransactionChecker;
import io.ledgerstamp.ledger.signing.Verdict;
import io.ledgerstamp.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ServedShapesTest {
    @Test
    void everyServedResponseYieldsItsHashesAccepted() throws IOException {
        List<String[]> rows = expected("as-served");
        assertThat(rows).hasSize(40);
        for (String[] row : rows) {
            Path file = SharedData.path("ledger/as-served/" + row[0]);
            Heard heard = readAccepted(file, row[1]);

            assertThat(heard.found)
                    .as(row[0])
                    .extracting(found -> Transaction.hashOf(found.blob()).toString())
                    .containsExactly(row[2].split("[ ,]+"));
            boolean inLedger = !row[0].matches(".*-(sign|submit|unvalidated)-.*");
            assertThat(heard.found)
                    .as(row[0])
                    .allMatch(found -> (found.metadata() != null) == inLedger)
                    .allMatch(found -> (found.ledgerIndex() != null) == inLedger);
        }
    }

    @Test
    void everyWholeLedgerYieldsItsTransactionsAcceptedAndPlaced() throws IOException {
        List<String[]> rows = expected("ledgers");
        assertThat(rows).hasSize(77);
        ObjectMapper json = new ObjectMapper();
        for (String[] row : rows) {
            Path file = SharedData.path("ledger/ledgers/" + row[0]);
            Heard heard = readAccepted(file, row[1]);

            List<String> served = new ArrayList<>();
            for (JsonNode entry : json.readTree(file.toFile()).at("/result/ledger/transactions")) {
                served.add(entry.get("tx_blob").textValue());
            }
            assertThat(heard.blobs()).hasSize(Integer.parseInt(row[8])).isEqualTo(served);
            assertThat(heard.found).allSatisfy(found -> {
                assertThat(found.ledgerIndex()).isEqualTo(Long.parseLong(row[2]));
                assertThat(found.closeTime().getEpochSecond()).isEqualTo(946_684_800 + Long.parseLong(row[7]));
            });
        }
    }

    private static Heard readAccepted(Path file, String network) throws IOException {
        Definitions definitions = Definitions.of(Network.parse(network));
        Heard heard = Heard.of(new TransactionReader(definitions), Files.newInputStream(file));
        TransactionChecker checker = TransactionChecker.of(definitions);
        assertThat(heard.refusals).as("%s", file).isEmpty();
        assertThat(heard.found)
                .as("%s", file)
                .allSatisfy(found -> assertThat(checker.check(found.blob())).isInstanceOf(Verdict.Accepted.class));
        return heard;
    }

    private static List<String[]> expected(String folder) throws IOException {
        return Files.readAllLines(SharedData.path("ledger/" + folder + "/expected.tsv")).stream()
                .skip(1)
                .map(line -> line.split("\t"))
                .toList();
    }
}

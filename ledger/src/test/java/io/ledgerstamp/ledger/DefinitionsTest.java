package io.ledgerstamp.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ledgerstamp.ledger.internal.FieldIds;
import io.ledgerstamp.testing.SharedData;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DefinitionsTest {
    /** As an older node answers: in an envelope, without formats, and with "hash" under a real field's code. */
    private static final String ANSWER = """
            {"result": {"TYPES": {"UInt32": 2, "Hash256": 5, "Blob": 7, "Future": 99},
              "FIELDS": [
                ["TxnSignature", {"nth": 4, "type": "Blob", "isSerialized": true, "isSigningField": false}],
                ["LedgerHash", {"nth": 1, "type": "Hash256", "isSerialized": true, "isSigningField": true}],
                ["hash", {"nth": 1, "type": "Hash256", "isSerialized": true, "isSigningField": false}],
                ["Strange", {"nth": 1, "type": "Future", "isSerialized": true, "isSigningField": true}],
                ["Novelty", {"nth": 250, "type": "UInt32", "isSerialized": true, "isSigningField": true}]],
              "TRANSACTION_TYPES": {"Invalid": -1, "Payment": 0, "Novel": 200},
              "LEDGER_ENTRY_TYPES": {"Offer": 111}, "TRANSACTION_RESULTS": {"tesSUCCESS": 0}}}
            """;

    @Test
    void learnsANewAmendmentFromANode() throws IOException {
        Definitions loaded = load(Network.XRPL, ANSWER);
        assertThat(loaded.field(2 << 16 | 250).name()).isEqualTo("Novelty");
        assertThat(loaded.field(5 << 16 | 1).name()).isEqualTo("LedgerHash");
        assertThat(loaded.transactionTypes().name(200)).contains("Novel");
        assertThat(loaded.format(200).allowed()).containsExactly(FieldIds.TXN_SIGNATURE);
    }

    @Test
    void refusesWhatIsNotThisNetworksDefinitions() {
        assertThatThrownBy(() -> load(Network.XAHAU, ANSWER)).hasMessageContaining("not those of the network xahau");
        assertThatThrownBy(() -> load(Network.XRPL, "")).hasMessageContaining("no FIELDS");
        assertThatThrownBy(() -> load(Network.XRPL, "<html>")).hasMessageContaining("not JSON");
        assertThatThrownBy(() -> load(Network.XRPL, ANSWER.replace("Novelty", "A\\\"B")))
                .hasMessageContaining("a name");
    }

    @ParameterizedTest
    @EnumSource
    void theBuiltInTablesAreTheNodes(Network network) throws IOException {
        Definitions theirs = Definitions.load(network, SharedData.path("ledger/definitions/" + network.id() + ".json"));
        assertThat(Definitions.of(network)).usingRecursiveComparison().isEqualTo(theirs);
    }

    private static Definitions load(Network network, String json) throws IOException {
        return Definitions.load(network, new ByteArrayInputStream(json.getBytes(StandardCharsets.UTF_8)));
    }
}

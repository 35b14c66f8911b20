package io.ledgerstamp.ledger;

import com.fasterxml.jackson.databind.JsonNode;
import io.ledgerstamp.ledger.internal.Bytes;
import io.ledgerstamp.testing.SharedData;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A row of the real data. */
public record RealTransaction(Definitions definitions, JsonNode row) {
    private static final Map<Network, List<RealTransaction>> LOADED = new HashMap<>();

    public static synchronized List<RealTransaction> all(Network network) {
        return LOADED.computeIfAbsent(network, unused -> {
            try (Stream<String> lines = Files.lines(SharedData.path("ledger/" + network.id() + ".jsonl"))) {
                return lines.map(line -> new RealTransaction(Definitions.of(network), Drafts.json(line)))
                        .toList();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    public String hash() {
        return row.path("hash").asText();
    }

    public byte[] blob() {
        return Bytes.HEX.parseHex(row.path("tx_blob").asText());
    }

    /** Empty if the row has none. */
    public byte[] metadata() {
        return Bytes.HEX.parseHex(row.path("meta_blob").asText(""));
    }

    public JsonNode expect(String key) {
        return row.path("expect").path(key);
    }
}

package io.ledgerstamp.ledger;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ledgerstamp.ledger.internal.Walker;
import io.ledgerstamp.ledger.json.LedgerJson;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Transactions as JSON trees, which tests sign and alter. */
public final class Drafts {
    public static final Definitions XRPL = Definitions.of(Network.XRPL);
    public static final Definitions XAHAU = Definitions.of(Network.XAHAU);

    private static final ObjectMapper JSON = new ObjectMapper();

    private Drafts() {}

    /** Takes single quotes for double ones, to keep tests readable. */
    public static ObjectNode draft(String text) {
        return (ObjectNode) json(text.replace('\'', '"'));
    }

    public static JsonNode json(String text) {
        try {
            return JSON.readTree(text);
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException(e);
        }
    }

    public static ObjectNode payment(TestKey sender) {
        return draft("{'TransactionType':'Payment','Sequence':7,'Fee':'10','Amount':'25'}")
                .put("Account", sender.address())
                .put("Destination", "rHb9CJAWyB4rj91VRWn96DkukG4bwdtyTh");
    }

    public static byte[] encode(Definitions definitions, JsonNode json) {
        try {
            return new LedgerJson(definitions).toBinary(json);
        } catch (LedgerFormatException e) {
            throw new IllegalArgumentException(e);
        }
    }

    public static ObjectNode decode(Definitions definitions, byte[] blob) {
        try {
            return (ObjectNode) json(new LedgerJson(definitions).toJson(blob));
        } catch (LedgerFormatException e) {
            throw new IllegalArgumentException(e);
        }
    }

    /** The rows of a tab-separated test resource. */
    public static List<String[]> rows(String resource) {
        try (InputStream in = Drafts.class.getResourceAsStream("/" + resource)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .map(line -> line.split("\t"))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The bytes of each top-level field, with its header. */
    public static List<byte[]> split(byte[] blob) throws LedgerFormatException {
        List<byte[]> fields = new ArrayList<>();
        for (Walker walker = new Walker(blob, 0, blob.length); walker.hasMore(); ) {
            int start = walker.position();
            walker.skipValue(walker.header(), 1);
            fields.add(Arrays.copyOfRange(blob, start, walker.position()));
        }
        return fields;
    }

    public static byte[] join(List<byte[]> parts) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        parts.forEach(out::writeBytes);
        return out.toByteArray();
    }
}

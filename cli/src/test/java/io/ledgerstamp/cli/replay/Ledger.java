package io.ledgerstamp.cli.replay;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ledgerstamp.ledger.Hash256;
import io.ledgerstamp.ledger.Transaction;
import io.ledgerstamp.ledger.internal.ByteSink;
import io.ledgerstamp.testing.SharedData;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.LongStream;

/**
 * A ledger for a {@link ReplayNode} to serve, real or made up. All bytes are in hex.
 *
 * @param transactions metadata by blob
 * @param state data by key
 */
public record Ledger(String header, Map<String, String> transactions, NavigableMap<String, String> state) {
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    public static List<Ledger> real(String network, long first, long last) {
        return LongStream.rangeClosed(first, last)
                .mapToObj(index -> read("ledger/ledgers/" + network + "-" + index + ".json"))
                .toList();
    }

    /** Ledgers 1 and up, which hash and link. Their transactions are random bytes, which ingest does not look into. */
    public static List<Ledger> chain(int length, int stateObjects) {
        Random random = new Random(length);
        NavigableMap<String, String> state = new TreeMap<>();
        for (int i = 0; i < stateObjects; i++) {
            state.put(randomHex(random, 32), "110061" + randomHex(random, 8));
        }
        List<Ledger> chain = new ArrayList<>();
        Hash256 parent = Hash256.ZERO;
        for (int index = 1; index <= length; index++) {
            Map<String, String> transactions = new TreeMap<>();
            for (int place = 0; place < index % 7; place++) {
                transactions.put("12" + randomHex(random, 100), "201C" + HEX.toHexDigits(place) + "F8F1031000");
            }
            chain.add(seal(index, parent, transactions, index == 1 ? state : new TreeMap<>()));
            parent = chain.get(index - 1).hash();
        }
        return chain;
    }

    public long index() {
        return Long.parseLong(header.substring(0, 8), 16);
    }

    public Hash256 hash() {
        return Hash256.sha512Half(0x4C575200, HEX.parseHex(header));
    }

    /** Another ledger with this index and parent, which hashes correctly. */
    public Ledger forged() {
        return seal(index(), Hash256.parse(header.substring(24, 88)), Map.of("12F0F0", "201C00000000"), state);
    }

    /** Another ledger with this index and content, which hashes correctly but belongs to another chain. */
    public Ledger orphaned() {
        return seal(index(), hash(), transactions, state);
    }

    /** As {@code type + key}. */
    public List<String> keylets() {
        return state.entrySet().stream()
                .map(object -> object.getValue().substring(2, 6) + object.getKey())
                .toList();
    }

    private static Ledger seal(
            long index, Hash256 parent, Map<String, String> transactions, NavigableMap<String, String> state) {
        Map<String, Hash256> transactionLeaves = new TreeMap<>();
        transactions.forEach((blob, metadata) -> {
            Hash256 key = Transaction.hashOf(HEX.parseHex(blob));
            ByteSink leaf = new ByteSink(256).prefixed(HEX.parseHex(blob)).prefixed(HEX.parseHex(metadata));
            transactionLeaves.put(
                    key.toString(),
                    Hash256.sha512Half(0x534E4400, leaf.bytes(key.bytes()).toBytes()));
        });
        Map<String, Hash256> stateLeaves = new TreeMap<>();
        state.forEach((key, data) -> stateLeaves.put(key, Hash256.sha512Half(0x4D4C4E00, HEX.parseHex(data + key))));
        ByteBuffer header = ByteBuffer.allocate(118)
                .putInt((int) index)
                .putLong(0)
                .put(parent.bytes())
                .put(root(transactionLeaves, 0).bytes())
                .put(root(stateLeaves, 0).bytes())
                .putInt(0)
                .putInt((int) index * 4);
        return new Ledger(HEX.formatHex(header.array()), transactions, state);
    }

    private static Hash256 root(Map<String, Hash256> leaves, int depth) {
        if (leaves.isEmpty() || (leaves.size() == 1 && depth > 0)) {
            return leaves.values().stream().findAny().orElse(Hash256.ZERO);
        }
        ByteBuffer children = ByteBuffer.allocate(16 * 32);
        for (char digit : "0123456789ABCDEF".toCharArray()) {
            Map<String, Hash256> below = new TreeMap<>(leaves);
            below.keySet().removeIf(key -> key.charAt(depth) != digit);
            children.put(root(below, depth + 1).bytes());
        }
        return Hash256.sha512Half(0x4D494E00, children.array());
    }

    private static Ledger read(String file) {
        try {
            JsonNode json =
                    new ObjectMapper().readTree(SharedData.path(file).toFile()).at("/result/ledger");
            Ledger ledger = new Ledger(json.get("ledger_data").asText(), new TreeMap<>(), new TreeMap<>());
            for (JsonNode entry : json.get("transactions")) {
                ledger.transactions.put(
                        entry.get("tx_blob").asText(), entry.get("meta").asText());
            }
            for (JsonNode object : json.path("accountState")) {
                ledger.state.put(
                        object.get("index").asText(), object.get("data").asText());
            }
            return ledger;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String randomHex(Random random, int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return HEX.formatHex(bytes);
    }
}

package io.ledgerstamp.ledger.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.ledgerstamp.ledger.Hash256;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class RadixTreeTest {
    @Test
    void streamingGivesTheRootOfTheWholeTreeHoweverLongTheSharedPrefixes() throws ProofException {
        Random random = new Random(16);
        for (int round = 0; round < 200; round++) {
            TreeSet<String> keys = new TreeSet<>();
            StringBuilder key = new StringBuilder("0".repeat(64));
            for (int i = random.nextInt(30); i > 0; i--) {
                key.setCharAt(random.nextInt(64), Character.forDigit(random.nextInt(16), 16));
                keys.add(key.toString());
            }
            RadixTree tree = new RadixTree();
            for (String each : keys) {
                tree.add(Hash256.parse(each), bytes(each));
            }

            assertThat(tree.root().bytes()).isEqualTo(byDefinition(List.copyOf(keys), 0));
        }
    }

    @Test
    void refusesKeysOutOfOrder() throws ProofException {
        RadixTree tree = new RadixTree();
        tree.add(Hash256.parse("80".repeat(32)), new byte[32]);

        assertThatExceptionOfType(ProofException.class)
                .isThrownBy(() -> tree.add(Hash256.parse("7f".repeat(32)), new byte[32]))
                .withMessageContaining("out of order");
    }

    private static byte[] byDefinition(List<String> keys, int depth) {
        if (keys.isEmpty()) {
            return new byte[32];
        }
        if (keys.size() == 1 && depth > 0) {
            return bytes(keys.get(0));
        }
        ByteBuffer children = ByteBuffer.allocate(16 * 32);
        for (int branch = 0; branch < 16; branch++) {
            char digit = Character.forDigit(branch, 16);
            children.put(byDefinition(
                    keys.stream().filter(key -> key.charAt(depth) == digit).toList(), depth + 1));
        }
        return Hash256.sha512Half(0x4D494E00, children.array()).bytes();
    }

    private static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex);
    }
}

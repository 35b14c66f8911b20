package io.ledgerstamp.ksi;

import static io.ledgerstamp.ksi.HashAlgorithm.SHA_256;
import static io.ledgerstamp.ksi.OneSecondService.hash;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LocalTreeTest {
    private static final byte[] IV = hash("iv").digest();

    private final OneSecondService service = new OneSecondService();

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 1025})
    void guardtimesSdkAcceptsEveryLeaf(int size) throws Exception {
        List<Imprint> leaves = leaves(size);
        LeafSignatures signatures = signed(LocalTree.of(leaves, IV));

        for (int i = 0; i < size; i++) {
            assertThat(GuardtimeSdk.isConsistent(signatures.encoded(i), leaves.get(i)))
                    .as("leaf %d", i)
                    .isTrue();
        }
        assertThat(GuardtimeSdk.isConsistent(signatures.encoded(0), hash("other")))
                .isFalse();
    }

    @Property(tries = 60, seed = "5")
    void anyLeafOfAnyTreeVerifiesAndEqualsWhatTheBuilderMakes(
            @ForAll @IntRange(min = 1, max = 3000) int size, @ForAll long seed) throws Exception {
        Random random = new Random(seed);
        byte[] digests = new byte[32 * size];
        random.nextBytes(digests);
        LocalTree tree = LocalTree.of(digests, IV);
        KsiSignature root = service.sign(tree.root(), tree.level()).join();
        LeafSignatures signatures = tree.signatures(root);

        for (int leaf : new int[] {0, random.nextInt(size), size - 1}) {
            Imprint document = Imprint.of(SHA_256, Arrays.copyOfRange(digests, 32 * leaf, 32 * leaf + 32));
            byte[] encoded = signatures.encoded(leaf);
            assertThat(GuardtimeSdk.isConsistent(encoded, document)).isTrue();
            assertThat(encoded).hasSizeLessThanOrEqualTo(signatures.maxEncodedLength());

            List<AggregationLink> path =
                    signatures.signature(leaf).lowestChain().links();
            assertThat(SignatureBuilder.from(root)
                            .buildWith(AggregationChain.local(document, SHA_256, path))
                            .toBytes())
                    .isEqualTo(encoded);
        }
    }

    /** Stored batches are rebuilt with the tree. These roots come from a separate script that follows its Javadoc. */
    @ParameterizedTest
    @CsvSource({
        "1, 1, 011DC6295643E6F877B0113044BEAA8509C4A5B4C6DDD394CE39E752EFDFF406DE",
        "2, 2, 015BDEC56E781AE084A3283EC33B522B25CAF754A6B1914228614DD7C5CFEB2E2D",
        "3, 3, 01DA9BB7AE17E3FD87FA2F8C39C9E4F0D14BCE5D0B31AC8C22CABF765157B498FF",
        "6, 4, 014697514F8DDE7F2B10A9F4435DE2449F2D62174CBDE921BBA6AC3E45FD193672",
        "1025, 12, 016048942E5309D89253F9A48A60546154F40E57902D23360B6B44907D62A23AA5"
    })
    void theShapeNeverChanges(int size, int level, String root) {
        LocalTree tree = LocalTree.of(leaves(size), IV);

        assertThat(tree.root()).isEqualTo(Imprint.parse(root));
        assertThat(tree.level()).isEqualTo(level);
    }

    @Test
    void extendingTheRootExtendsEveryLeaf() throws Exception {
        LocalTree tree = LocalTree.of(leaves(5), IV);
        KsiSignature root = service.sign(tree.root(), tree.level()).join();
        PublicationRecord publication = service.publication(OneSecondService.HEAD);

        LeafSignatures extended =
                tree.signatures(root.extendTo(publication, service).join());

        for (int i = 0; i < tree.size(); i++) {
            assertThat(extended.signature(i))
                    .isEqualTo(tree.signatures(root)
                            .signature(i)
                            .extendTo(publication, service)
                            .join());
            assertThat(GuardtimeSdk.leadsTo(
                            extended.encoded(i),
                            tree.leaf(i),
                            publication.publishedData().toPublicationString()))
                    .isTrue();
        }
    }

    @Test
    void aSignatureConfirmsNoGuessAtANeighbour() {
        // Equal documents, the easiest guess of all.
        List<Imprint> leaves = new ArrayList<>(leaves(6));
        leaves.add(leaves.get(5));
        LeafSignatures signatures = signed(LocalTree.of(leaves, IV));

        for (int own = 0; own < leaves.size(); own++) {
            String bytes = new String(signatures.encoded(own), ISO_8859_1);
            assertThat(bytes).doesNotContain(new String(IV, ISO_8859_1));
            List<AggregationLink> links =
                    signatures.signature(own).lowestChain().links();
            Imprint ownNode =
                    Direction.RIGHT.join(SHA_256, leaves.get(own), links.get(0).sibling(), 1);
            Set<Imprint> known = new HashSet<>(List.of(Imprint.of(SHA_256, new byte[32]), ownNode, leaves.get(own)));
            links.forEach(link -> known.add((Imprint) link.sibling()));

            for (Imprint guess : leaves) {
                if (!guess.equals(leaves.get(own))) {
                    assertThat(bytes).doesNotContain(new String(guess.digest(), ISO_8859_1));
                }
                Set<Imprint> attempts = nodesComputableFrom(guess, known);
                assertThat(links).extracting(AggregationLink::sibling).noneMatch(attempts::contains);
            }
        }
    }

    @Test
    void anotherIvChangesEverySiblingOfALeaf() {
        List<AggregationLink> one =
                signed(LocalTree.of(leaves(8), IV)).signature(3).lowestChain().links();
        List<AggregationLink> other = signed(
                        LocalTree.of(leaves(8), hash("other").digest()))
                .signature(3)
                .lowestChain()
                .links();

        assertThat(one).hasSize(4).doesNotContainAnyElementsOf(other);
    }

    @Test
    void refusesTheSignatureOfAnotherRootOrOfALowerLevel() {
        LocalTree tree = LocalTree.of(leaves(4), IV);

        assertThatThrownBy(() -> tree.signatures(
                        service.sign(hash("other"), tree.level()).join()))
                .isInstanceOf(VerificationException.class)
                .hasMessageContaining("GEN-01");
        assertThatThrownBy(() -> tree.signatures(
                        service.sign(tree.root(), tree.level() - 1).join()))
                .isInstanceOf(VerificationException.class)
                .hasMessageContaining("GEN-03");
    }

    @Test
    void maxLeavesIsExactlyWhatFitsUnderALevel() {
        assertThat(LocalTree.maxLeaves(0)).isZero();
        assertThat(LocalTree.maxLeaves(255)).isEqualTo(LocalTree.MAX_LEAVES);
        for (int level = 1; level <= 9; level++) {
            int most = LocalTree.maxLeaves(level);
            assertThat(LocalTree.of(leaves(most), IV).level()).isEqualTo(level);
            assertThat(LocalTree.of(leaves(most + 1), IV).level()).isEqualTo(level + 1);
        }
    }

    @Test
    void refusesWhatIsNoTree() {
        assertThatIllegalArgumentException().isThrownBy(() -> LocalTree.of(List.of(), IV));
        assertThatIllegalArgumentException().isThrownBy(() -> LocalTree.of(new byte[33], IV));
        assertThatIllegalArgumentException().isThrownBy(() -> LocalTree.of(leaves(1), new byte[15]));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LocalTree.of(List.of(HashAlgorithm.SHA3_256.hash(IV)), IV));
    }

    /** The guess itself, and the guess joined to each known hash and to the mask that would follow it with no IV. */
    private static Set<Imprint> nodesComputableFrom(Imprint guess, Set<Imprint> known) {
        Set<Imprint> nodes = new HashSet<>(Set.of(guess));
        for (Imprint value : known) {
            for (Direction direction : Direction.values()) {
                nodes.add(direction.join(SHA_256, guess, value, 1));
                nodes.add(direction.join(SHA_256, guess, SHA_256.hash(value.toBytes()), 1));
            }
        }
        return nodes;
    }

    private LeafSignatures signed(LocalTree tree) {
        return tree.signatures(service.sign(tree.root(), tree.level()).join());
    }

    private static List<Imprint> leaves(int count) {
        return IntStream.range(0, count).mapToObj(i -> hash("leaf " + i)).toList();
    }
}

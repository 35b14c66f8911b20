package io.ledgerstamp.cli.evidence;

import static io.ledgerstamp.cli.evidence.ManualChecker.hash;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ledgerstamp.app.kafka.BatchRecords;
import io.ledgerstamp.evidence.internal.batch.ChainPosition;
import io.ledgerstamp.evidence.internal.batch.ManifestEntry;
import io.ledgerstamp.evidence.internal.batch.Outcome;
import io.ledgerstamp.evidence.internal.batch.SignedBatch;
import io.ledgerstamp.evidence.internal.batch.TopicId;
import io.ledgerstamp.schemas.Batch;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the manual says of the signed bytes, and what a stamp gives away. */
class SignedFormatIT {
    private static final HexFormat HEX = HexFormat.of().withUpperCase();
    private static final List<Event> EVENTS = Event.numbered(1005);

    private static GuardtimeVerifier sdk;
    private static List<SignedBatch> chain;

    @BeforeAll
    static void sign(@TempDir Path folder) throws Exception {
        EVENTS.set(0, Event.of(null, null));
        EVENTS.set(1, Event.of("", "").withHeader("näme", null));
        List<ManifestEntry> entries = Signer.entries(EVENTS);
        entries.set(2, Signer.withOutcome(entries.get(2), new Outcome.Stamped(hash(), hash())));
        entries.set(3, Signer.withOutcome(entries.get(3), new Outcome.Rejected("UNREADABLE", null)));
        entries.set(4, Signer.withOutcome(entries.get(4), new Outcome.Rejected("BAD_SIGNATURE", hash())));
        try (Signer signer = new Signer(folder)) {
            chain = signer.chain(ChainPosition.first("orders", new TopicId(7, 7), 0), entries, 1000)
                    .get();
            sdk = new GuardtimeVerifier(signer.gateway);
        }
    }

    @Test
    void aCheckerThatFollowsTheManualAcceptsOurBatchesAndRefusesAChange() throws Exception {
        List<Event> changed = new ArrayList<>(EVENTS);
        changed.set(0, changed.get(0).withValue(new byte[0]));

        assertThat(chain.get(0).trees()).hasSize(2);
        assertThat(check(EVENTS)).isEqualTo(1005);
        assertThatThrownBy(() -> check(changed)).isInstanceOf(AssertionError.class);
    }

    @Test
    void theManualsExampleIsRight() {
        Event example = Event.of("k", "v").withHeader("h", null);
        ManifestEntry entry = Signer.entry(0, example);

        assertThat(Path.of("../topology-docs/reference/formats.md"))
                .content()
                .contains("key digest     " + HEX.formatHex(entry.keyDigest()))
                .contains("content digest " + HEX.formatHex(entry.contentDigest()));
    }

    /**
     * Somebody with one whole stamp record guesses all its neighbours rightly, and tries every 32 bytes of the record as
     * their mask.
     */
    @Test
    void aStampRecordConfirmsNoGuessAtANeighbour() throws Exception {
        SignedBatch batch = chain.get(1);
        for (ManifestEntry own : batch.manifest().entries()) {
            byte[] record =
                    bytes(BatchRecords.toRecord(batch.stampAt(own.offset()).orElseThrow())
                            .toByteBuffer());
            List<byte[]> windows = new ArrayList<>();
            Set<String> shown = new HashSet<>();
            for (int at = 0; at + 32 <= record.length; at++) {
                windows.add(Arrays.copyOfRange(record, at, at + 32));
                shown.add(HEX.formatHex(record, at, at + 32));
            }
            byte[] seed = batch.sealed().seed();
            List<byte[]> secrets = new ArrayList<>(
                    List.of(seed, hash(seed, new byte[4]), batch.manifest().hash()));
            for (ManifestEntry other : batch.manifest().entries()) {
                if (other.offset() != own.offset()) {
                    byte[] guess = ((Outcome.Stamped) other.outcome()).documentHash();
                    secrets.addAll(List.of(guess, other.keyDigest(), other.contentDigest()));
                    windows.forEach(mask -> secrets.add(node(mask, guess)));
                }
            }

            assertThat(secrets.stream().map(HEX::formatHex).filter(shown::contains))
                    .isEmpty();
        }
    }

    private static byte[] node(byte[] mask, byte[] leaf) {
        byte[] one = {1};
        return hash(one, mask, one, leaf, one);
    }

    private static byte[] bytes(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.get(bytes);
        return bytes;
    }

    private static int check(List<Event> records) throws Exception {
        ManualChecker checker = new ManualChecker(sdk, "orders", records);
        for (SignedBatch signed : chain) {
            Batch batch = BatchRecords.toRecord(signed);
            checker.check(
                    bytes(batch.getManifest()),
                    bytes(batch.getBlindingSeed()),
                    batch.getTrees().stream()
                            .map(tree -> new ManualChecker.Tree(tree.getLeafCount(), bytes(tree.getSignature())))
                            .toList());
        }
        return checker.checkedRecords();
    }
}

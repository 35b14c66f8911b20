package io.ledgerstamp.evidence.internal.check;

import io.ledgerstamp.evidence.Finding.Kind;
import io.ledgerstamp.evidence.internal.batch.AnchoredBatch;
import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import io.ledgerstamp.evidence.internal.batch.Sha256;
import io.ledgerstamp.evidence.internal.round.AnchoredRound;
import io.ledgerstamp.evidence.internal.round.BlindedTree;
import io.ledgerstamp.evidence.internal.round.RoundHeader;
import io.ledgerstamp.evidence.internal.timestamp.EvidenceRecord;
import io.ledgerstamp.evidence.internal.timestamp.HashTree;
import io.ledgerstamp.evidence.internal.timestamp.TimeStampVerdict;
import io.ledgerstamp.internal.Buffers;
import io.ledgerstamp.internal.Hex;
import io.ledgerstamp.ksi.VerificationResult.Status;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The rounds that were read, each verified once, and the batches that they name. */
public final class RoundCatalog {
    private final RoundChainCheck chain = new RoundChainCheck();
    private final SignatureCheck signatures;
    private final Scratch.Table rounds;
    private final Scratch.Table verdicts;
    private final Scratch.Table paths;
    private final Scratch.Table named;
    private final Scratch.Table held;
    private final Scratch.Table places;
    private final Set<SourcePartition> partitions = new TreeSet<>(SourcePartition.ORDER);

    RoundCatalog(Scratch scratch, SignatureCheck signatures) {
        this.signatures = signatures;
        this.rounds = scratch.newTable();
        this.verdicts = scratch.newTable();
        this.paths = scratch.newTable();
        this.named = scratch.newTable();
        this.held = scratch.newTable();
        this.places = scratch.newTable();
    }

    public RoundChainCheck chain() {
        return chain;
    }

    /** Verifies a round's tokens. They join those that an earlier record of the round had. */
    public void add(RecordPlace place, AnchoredRound round, Consumer<BatchFault> faults) {
        places.put(keyOf(round.root()).and(place.offset()), place.toBytes());
        Map<String, EvidenceRecord> byBytes = new LinkedHashMap<>();
        Stream.concat(find(round.root()).stream(), Stream.of(round))
                .flatMap(form -> form.evidence().stream())
                .forEach(evidence -> byBytes.put(Hex.of(Sha256.of(evidence.bytes())), evidence));
        List<TimeStampVerdict> tokens =
                signatures.check(new AnchoredRound(round.number(), round.root(), List.copyOf(byBytes.values())));
        tokens.stream()
                .filter(token -> token.status() == Status.FAIL)
                .findFirst()
                .ifPresent(token -> faults.accept(
                        new BatchFault(Kind.BAD_SIGNATURE, place, null, "has a bad token: " + token.message())));
        List<TimeStampVerdict> sound =
                tokens.stream().filter(token -> token.status() != Status.FAIL).toList();
        if (!sound.isEmpty()) {
            rounds.put(
                    keyOf(round.root()),
                    new AnchoredRound(
                                    round.number(),
                                    round.root(),
                                    sound.stream()
                                            .map(TimeStampVerdict::evidence)
                                            .toList())
                            .toBytes());
        }
        verdicts.put(
                keyOf(round.root()),
                tokens.stream()
                        .filter(token -> token.status() == tokens.get(0).status())
                        .map(AnchorVerdict::of)
                        .min(AnchorVerdict.BEST_FIRST)
                        .orElseThrow()
                        .toBytes());
    }

    /** Notes the batches of the wanted topics that a header names. */
    public void name(RecordPlace place, RoundHeader header, BatchSelection selection) {
        HashTree tree = header.tree();
        int firstLeaf = 1;
        for (RoundHeader.Run run : header.runs()) {
            for (int index = 0; index < run.roots().size() && selection.wantsTopic(run.topic()); index++) {
                byte[] root = run.roots().get(index);
                byte[] path = HashTree.join(tree.path(firstLeaf + index));
                byte[] earlier = paths.get(keyOf(root));
                if (earlier == null) {
                    paths.put(keyOf(root), path);
                    SourcePartition source = new SourcePartition(run.topic(), run.partition());
                    partitions.add(source);
                    named.put(
                            prefix(source).and(run.firstSequence() + index).and(root),
                            ByteBuffer.allocate(3 * Long.BYTES)
                                    .putLong(header.number())
                                    .putLong(run.firstOffset())
                                    .putLong(run.lastOffset())
                                    .array());
                } else if (!Arrays.equals(earlier, path)) {
                    selection.fault(new BatchFault(
                            Kind.CHAIN_RESTARTED,
                            place,
                            null,
                            "names batch %d of %s partition %d, as an earlier round does"
                                    .formatted(run.firstSequence() + index, run.topic(), run.partition())));
                }
            }
            firstLeaf += run.roots().size();
        }
    }

    /** Notes that a topic holds the batch with this root, and gives the time of its round. */
    public Optional<Instant> hold(byte[] batchRoot) {
        held.put(keyOf(batchRoot), new byte[0]);
        return pathOf(batchRoot)
                .flatMap(path -> verdictOf(HashTree.climb(batchRoot, path)))
                .filter(verdict -> verdict.status() != Status.FAIL)
                .map(AnchorVerdict::time);
    }

    /** With its best token first. Empty if the batch is in none, or all tokens are bad. */
    public Optional<AnchoredRound> above(AnchoredBatch batch) {
        return Optional.ofNullable(batch.roundPath())
                .flatMap(path -> find(HashTree.climb(new BlindedTree(batch.sealed()).root(), path)));
    }

    /** The source partitions that rounds name, in order. */
    public Set<SourcePartition> partitions() {
        return partitions;
    }

    List<RecordPlace> placesAbove(AnchoredBatch batch) {
        List<RecordPlace> found = new ArrayList<>();
        above(batch)
                .ifPresent(round -> places.forEach(
                        keyOf(round.root()), (offset, place) -> found.add(RecordPlace.fromBytes(place))));
        return found;
    }

    Optional<List<byte[]>> pathOf(byte[] batchRoot) {
        return Optional.ofNullable(paths.get(keyOf(batchRoot))).map(HashTree::split);
    }

    Optional<AnchorVerdict> verdictOf(byte[] roundRoot) {
        return Optional.ofNullable(verdicts.get(keyOf(roundRoot))).map(AnchorVerdict::fromBytes);
    }

    /** Reports the batches that a round names and no topic holds, which shows a partition whose batches were all removed. */
    void reportRemoved(SourcePartition source, long fromSequence, Findings findings) {
        Set<List<Long>> last = new HashSet<>();
        named.forEach(prefix(source), (key, value) -> {
            ByteBuffer batch = ByteBuffer.wrap(key);
            long sequence = batch.getLong();
            ByteBuffer run = ByteBuffer.wrap(value);
            List<Long> place = List.of(run.getLong(), run.getLong(), run.getLong());
            if (sequence >= fromSequence && held.get(keyOf(Buffers.copy(batch))) == null && !last.contains(place)) {
                last.clear();
                last.add(place);
                findings.add(
                        Kind.CHAIN_BROKEN,
                        source.partition(),
                        place.get(1),
                        place.get(2),
                        "round " + place.get(0) + " names batches of these offsets that are gone, from batch "
                                + sequence + " on");
            }
        });
    }

    private Optional<AnchoredRound> find(byte[] root) {
        return Optional.ofNullable(rounds.get(keyOf(root))).map(AnchoredRound::fromBytes);
    }

    private static ScratchKey keyOf(byte[] root) {
        return ScratchKey.EMPTY.and(root);
    }

    private static ScratchKey prefix(SourcePartition source) {
        return ScratchKey.of(source.topic()).and(source.partition());
    }
}

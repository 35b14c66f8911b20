package io.ledgerstamp.evidence.internal.check;

import io.ledgerstamp.evidence.Finding.Kind;
import io.ledgerstamp.evidence.internal.batch.AnchoredBatch;
import io.ledgerstamp.evidence.internal.batch.MalformedBatchException;
import io.ledgerstamp.evidence.internal.batch.Manifest;
import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import io.ledgerstamp.evidence.internal.batch.SealedBatch;
import io.ledgerstamp.evidence.internal.batch.SignedBatch;
import io.ledgerstamp.evidence.internal.batch.SignedTree;
import io.ledgerstamp.evidence.internal.round.BlindedTree;
import io.ledgerstamp.evidence.internal.timestamp.HashTree;
import io.ledgerstamp.internal.Buffers;
import io.ledgerstamp.internal.InOrder;
import io.ledgerstamp.ksi.VerificationResult.Status;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The sound batches among those that were read, each once and in its best form. They may come in any order. */
public final class BatchCatalog {
    private static final int SIGNATURE_BYTES = 3_000;

    /** The root is there if the batch may be in a round, and the verdict if it has a KSI signature. */
    private record Rebuilt(
            AnchoredBatch batch,
            byte @Nullable [] root,
            @Nullable AnchorVerdict ksi) {}

    private final SignatureCheck signatures;
    private final RoundCatalog rounds;
    private final Scratch.Table summaries;
    private final Scratch.Table manifests;
    private final Scratch.Table trees;
    private final Scratch.Table places;
    private final InOrder additions = new InOrder();
    private final Map<SourcePartition, Long> newestFirstOffsets = new TreeMap<>(SourcePartition.ORDER);

    public BatchCatalog(Scratch scratch, SignatureCheck signatures) {
        this.signatures = signatures;
        this.rounds = new RoundCatalog(scratch, signatures);
        this.summaries = scratch.newTable();
        this.manifests = scratch.newTable();
        this.trees = scratch.newTable();
        this.places = scratch.newTable();
    }

    /** Fill it before any batch is added. */
    public RoundCatalog rounds() {
        return rounds;
    }

    /**
     * Rebuilds the batch on any core and verifies its anchors, of which one must hold. The listeners hear of it in its
     * turn, and by {@link #finish} at the latest. One that is forged is not kept.
     */
    public void add(BatchClaim claim, Consumer<BatchFault> faults, Runnable ifKept) {
        BiConsumer<Kind, String> report =
                (kind, reason) -> faults.accept(new BatchFault(kind, claim.place(), claim, reason));
        boolean anyRounds = !rounds.partitions().isEmpty();
        additions.add(claim.manifest().length + SIGNATURE_BYTES, () -> rebuild(claim, anyRounds), rebuilt -> {
            try {
                if (add(claim, rebuilt.get(), report)) {
                    ifKept.run();
                }
            } catch (MalformedBatchException e) {
                report.accept(Kind.BAD_SIGNATURE, "is not what was signed: " + e.getMessage());
            }
        });
    }

    /** Returns once every batch that was given has been judged. */
    public void finish() {
        additions.finish();
    }

    /** It touches no table, as those may have been closed by the time that a helper gets here. */
    private Supplier<Rebuilt> rebuild(BatchClaim claim, boolean anyRounds) {
        try {
            AnchoredBatch batch = claim.content().get();
            Rebuilt rebuilt = new Rebuilt(
                    batch,
                    anyRounds || batch.roundPath() != null ? new BlindedTree(batch.sealed()).root() : null,
                    batch.signed() == null ? null : signatures.check(batch.signed()));
            return () -> rebuilt;
        } catch (MalformedBatchException e) {
            return () -> {
                throw e;
            };
        }
    }

    private boolean add(BatchClaim claim, Rebuilt rebuilt, BiConsumer<Kind, String> report) {
        AnchoredBatch batch = rebuilt.batch();
        AnchorVerdict token = null;
        byte[] root = rebuilt.root();
        if (root != null) {
            List<byte[]> path = batch.roundPath() == null ? rounds.pathOf(root).orElse(null) : batch.roundPath();
            batch = new AnchoredBatch(batch.sealed(), batch.signed(), path);
            token = path == null
                    ? null
                    : rounds.verdictOf(HashTree.climb(root, path))
                            .orElseThrow(() -> new MalformedBatchException("its path leads to the root of no round"));
        }
        AnchorVerdict verdict = combine(rebuilt.ksi(), token, claim.signingTime());
        if (verdict.status() == Status.FAIL) {
            report.accept(Kind.BAD_SIGNATURE, "has a bad signature: " + verdict.reason());
            return false;
        }
        if (verdict.status() == Status.NA) {
            report.accept(Kind.UNVERIFIED, "could not be verified: " + verdict.reason());
        }
        BatchSummary summary = BatchSummary.of(batch, verdict, token != null && token.isOk());
        BatchSummary known = keep(summary, batch);
        places.put(ScratchKey.EMPTY.and(summary.hash()), claim.place().toBytes());
        if (known != null
                && known.verified()
                && summary.verified()
                && !known.signingTime().equals(summary.signingTime())) {
            report.accept(
                    Kind.CHAIN_RESTARTED,
                    "was signed at " + summary.signingTime() + ", and the same batch at " + known.signingTime());
        }
        return true;
    }

    /** Keeps a batch on the word of the topic that it lies on, for a rebuild. One that is known stays as it is. */
    public void addUnchecked(AnchoredBatch batch, Instant sealedAt) {
        if (manifests.get(ScratchKey.EMPTY.and(batch.manifest().hash())) == null) {
            keep(BatchSummary.of(batch, new AnchorVerdict(Status.OK, "", sealedAt), false), batch);
        }
    }

    /** Whether a batch of the same partition has been kept that begins after this one. */
    public boolean hasLaterThan(BatchClaim claim) {
        finish();
        return claim.firstOffset() < newestFirstOffsets.getOrDefault(claim.chain(), 0L);
    }

    /** The source partitions that have batches, in order. */
    public Set<SourcePartition> partitions() {
        finish();
        return newestFirstOffsets.keySet();
    }

    /** Visits a source partition's batches by their first offsets. They overlap if the chain was restarted. */
    public void forEach(SourcePartition source, Consumer<BatchSummary> visitor) {
        finish();
        summaries.forEach(prefix(source), (key, value) -> visitor.accept(BatchSummary.fromBytes(value)));
    }

    public Manifest manifest(BatchSummary batch) {
        return Manifest.parse(Objects.requireNonNull(manifests.get(ScratchKey.EMPTY.and(batch.hash()))));
    }

    public AnchoredBatch load(BatchSummary batch) {
        ByteBuffer in = ByteBuffer.wrap(Objects.requireNonNull(trees.get(ScratchKey.EMPTY.and(batch.hash()))));
        SealedBatch sealed = new SealedBatch(manifest(batch), Buffers.take(in, SealedBatch.SEED_BYTES));
        List<byte[]> path = HashTree.split(Buffers.take(in, in.getInt()));
        return new AnchoredBatch(
                sealed,
                in.hasRemaining() ? new SignedBatch(sealed, SignedTree.readAll(in)) : null,
                path.isEmpty() ? null : path);
    }

    /** Where the last sound record of the batch with this manifest lies, and the records of its round. */
    List<RecordPlace> placesOf(BatchSummary batch) {
        List<RecordPlace> found = new ArrayList<>(rounds.placesAbove(load(batch)));
        found.add(RecordPlace.fromBytes(Objects.requireNonNull(places.get(ScratchKey.EMPTY.and(batch.hash())))));
        return found;
    }

    /** A bad token has been reported with its round, and spoils no KSI signature. */
    private AnchorVerdict combine(@Nullable AnchorVerdict ksi, @Nullable AnchorVerdict token, Instant claimed) {
        if (token == null) {
            return ksi == null ? new AnchorVerdict(Status.NA, "it awaits its round", claimed) : ksi;
        }
        if (ksi == null) {
            return token.isOk() && !signatures.takesTokens()
                    ? new AnchorVerdict(Status.NA, "only a token covers it, and that names no signer", token.time())
                    : token;
        }
        boolean ksiDecides = ksi.status() == Status.FAIL
                || token.status() == Status.FAIL
                || (!ksi.isOk() && !signatures.takesTokens());
        return ksiDecides ? ksi : Collections.min(List.of(ksi, token), AnchorVerdict.BEST_FIRST);
    }

    /** Returns the form of the batch that was known before, if any. */
    private @Nullable BatchSummary keep(BatchSummary summary, AnchoredBatch batch) {
        SourcePartition source = new SourcePartition(summary.position().topic(), summary.partition());
        ScratchKey key = prefix(source).and(summary.firstOffset()).and(summary.hash());
        byte[] stored = summaries.get(key);
        BatchSummary known = stored == null ? null : BatchSummary.fromBytes(stored);
        if (known == null || BatchSummary.BEST_FIRST.compare(summary, known) <= 0) {
            byte[] signed = SignedTree.toBytes(batch.trees());
            byte[] path = HashTree.join(Objects.requireNonNullElse(batch.roundPath(), List.of()));
            summaries.put(key, summary.toBytes());
            manifests.put(ScratchKey.EMPTY.and(summary.hash()), batch.manifest().bytes());
            trees.put(
                    ScratchKey.EMPTY.and(summary.hash()),
                    ByteBuffer.allocate(SealedBatch.SEED_BYTES + Integer.BYTES + path.length + signed.length)
                            .put(batch.sealed().seed())
                            .putInt(path.length)
                            .put(path)
                            .put(signed)
                            .array());
        }
        newestFirstOffsets.merge(source, summary.firstOffset(), Math::max);
        return known;
    }

    private static ScratchKey prefix(SourcePartition source) {
        return ScratchKey.of(source.topic()).and(source.partition());
    }
}

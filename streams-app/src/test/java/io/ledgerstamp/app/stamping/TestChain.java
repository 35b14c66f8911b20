package io.ledgerstamp.app.stamping;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ledgerstamp.app.config.AnchorSettings;
import io.ledgerstamp.app.kafka.BatchRecords;
import io.ledgerstamp.app.kafka.source.ReadPosition;
import io.ledgerstamp.app.kafka.source.SourceSignal;
import io.ledgerstamp.evidence.internal.batch.ManifestEntry;
import io.ledgerstamp.evidence.internal.batch.Outcome;
import io.ledgerstamp.evidence.internal.batch.RecordDigests;
import io.ledgerstamp.evidence.internal.batch.Sha256;
import io.ledgerstamp.evidence.internal.batch.SignedBatch;
import io.ledgerstamp.evidence.internal.batch.TopicId;
import io.ledgerstamp.internal.RateLimit;
import io.ledgerstamp.schemas.Batch;
import io.ledgerstamp.schemas.RecordDecoder;
import io.ledgerstamp.schemas.RecordEncoder;
import io.ledgerstamp.schemas.Sealed;
import io.ledgerstamp.schemas.Stamp;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/** One partition's chain, with a clock and a gateway that the test drives, and what a consumer would have seen. */
final class TestChain {
    static final Duration MAX_WAIT = Duration.ofSeconds(1);
    static final Duration RETENTION = Duration.ofDays(1);
    static final TopicId TOPIC_ID = new TopicId(1, 2);
    private static final RecordDecoder<Stamp> STAMPS = RecordDecoder.of(Stamp.class, Stamp.getClassSchema());
    private static final RecordDecoder<Batch> BATCHES = RecordDecoder.of(Batch.class, Batch.getClassSchema());

    final ManualAnchor anchor = new ManualAnchor();
    final Backlog backlog = new Backlog(1_000);
    final KeyValueStore<Bytes, byte[]> batchStore = MemoryStore.create();
    final KeyValueStore<Bytes, byte[]> hashStore = MemoryStore.create();
    final List<Long> admitted = new ArrayList<>();
    final List<Stamp> stamps = new ArrayList<>();
    final List<SignedBatch> batches = new ArrayList<>();

    final List<Sealed> sealed = new ArrayList<>();
    private final StampingContext.Limits limits;
    private final StampingContext.Ksi ksi;
    private StampingContext stamping;
    private long nowMillis = ManualAnchor.SIGNING_TIME.toEpochMilli();
    private Chain chain;

    TestChain(int maxRecords, String... batchesOnly) {
        limits = new StampingContext.Limits(maxRecords, MAX_WAIT, RETENTION, 2 << 20);
        ksi = new StampingContext.Ksi(
                anchor,
                List.of(batchesOnly),
                new RateLimit(3, Duration.ofSeconds(1)),
                RecordEncoder.of(Stamp.class, 1),
                RecordEncoder.of(Batch.class, 2));
        restartWith(AnchorSettings.Kind.KSI);
    }

    void restartWith(AnchorSettings.Kind... anchors) {
        stamping = new StampingContext(
                limits,
                List.of(anchors).contains(AnchorSettings.Kind.KSI) ? ksi : null,
                List.of(anchors).contains(AnchorSettings.Kind.RFC3161) ? RecordEncoder.of(Sealed.class, 3) : null,
                backlog,
                new SimpleMeterRegistry());
        restart();
    }

    static byte[] document(long offset) {
        return ("document " + offset).getBytes(UTF_8);
    }

    static byte[] transactionHash(long offset) {
        return Sha256.of(Sha256.of(document(offset)));
    }

    /** As after a commit and a crash: only the stores are left. */
    void restart() {
        if (chain != null) {
            chain.close();
        }
        BatchStore store =
                new BatchStore(batchStore, hashStore, StoreKeys.ONLY_CHAIN, ChainHead.start("raw", TOPIC_ID, 3));
        chain = new Chain(stamping, store, () -> nowMillis, (key, output) -> receive(output));
    }

    void accept(long fromOffset, long toOffset) {
        for (long offset = fromOffset; offset < toOffset; offset++) {
            add(offset, new Outcome.Stamped(Sha256.of(document(offset)), transactionHash(offset)));
        }
    }

    void signal(TopicId id, long from, long to, boolean lost) {
        chain.follow(new SourceSignal(new TopicPartition("raw", 3), id, from, to, lost));
    }

    ReadPosition position() {
        return chain.position();
    }

    void add(long offset, Outcome outcome) {
        ManifestEntry entry =
                ManifestEntry.of(offset, nowMillis, RecordDigests.of(null, document(offset), List.of()), outcome);
        chain.add(List.of(() -> entry));
    }

    void advance(Duration time) {
        nowMillis += time.toMillis();
        chain.sign(nowMillis, Chains.MAX_RECORDS_PER_TICK);
        chain.extendAndDrop(nowMillis, Chains.MAX_RECORDS_PER_TICK);
    }

    void tick() {
        advance(Duration.ofMillis(1));
    }

    /** Lets time pass and the gateway answer until nothing is left to sign. */
    void settle() {
        for (int round = 0; round < 1_000 && !chain.isIdle(); round++) {
            advance(MAX_WAIT);
            anchor.open().forEach(ManualAnchor.Request::answer);
        }
    }

    List<Long> stampedOffsets() {
        return stamps.stream().map(stamp -> stamp.getSource().getOffset()).toList();
    }

    Optional<RecordStatus> byOffset(long offset) {
        return StampLookup.byOffset(this::store, StoreKeys.ONLY_CHAIN, offset);
    }

    Optional<RecordStatus> byHash(byte[] hash) {
        return StampLookup.byHash(this::store, hash);
    }

    private KeyValueStore<Bytes, byte[]> store(String name) {
        return name.equals(StampLookup.BATCHES) ? batchStore : hashStore;
    }

    private void receive(BatchOutput output) {
        if (output instanceof BatchOutput.Admitted run) {
            run.records().forEach(record -> admitted.add(record.entry().offset()));
        } else if (output instanceof BatchOutput.StampValue value) {
            stamps.add(STAMPS.decode(value.bytes()));
        } else if (output instanceof BatchOutput.BatchValue value) {
            batches.add(BatchRecords.fromRecord(BATCHES.decode(value.bytes())));
        } else if (output instanceof BatchOutput.SealedValue value) {
            sealed.add(RecordDecoder.of(Sealed.class, Sealed.getClassSchema()).decode(value.bytes()));
        }
    }
}

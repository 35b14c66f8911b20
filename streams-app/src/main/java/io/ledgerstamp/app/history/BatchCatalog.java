package io.ledgerstamp.app.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ledgerstamp.app.batch.BatchRecords;
import io.ledgerstamp.app.batch.MalformedBatchException;
import io.ledgerstamp.app.batch.Manifest;
import io.ledgerstamp.app.batch.SignedBatch;
import io.ledgerstamp.app.history.BatchFault.Kind;
import io.ledgerstamp.app.history.TopicReader.Snapshot;
import io.ledgerstamp.app.history.TopicReader.Span;
import io.ledgerstamp.ksi.VerificationResult.Status;
import io.ledgerstamp.schemas.AvroDeserializer;
import io.ledgerstamp.schemas.Batch;
import io.ledgerstamp.schemas.MalformedRecordException;
import io.ledgerstamp.schemas.RegistryException;
import io.ledgerstamp.schemas.SchemaRegistry;
import io.ledgerstamp.schemas.Source;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * The sound batches of the batch topic, each once and in its best form. Their records may lie on any partition, in any
 * order and repeated, among anything else that a writer has put there.
 */
public final class BatchCatalog {
    private static final Pattern KEY = Pattern.compile("([\\w.-]{1,249})/\\d+/\\d+/\\p{XDigit}{64}");

    /** Chooses the batches, and hears of the reading. */
    public interface Observer {
        boolean wantsTopic(String topic);

        /** Decides before anything is verified, so that unwanted batches cost little. */
        boolean wants(Batch claim);

        void fault(BatchFault fault);

        void progress(long done, long total);
    }

    private final AvroDeserializer<Batch> decoder;
    private final SignatureCheck signatures;
    private final Scratch.Table summaries;
    private final Scratch.Table values;
    private final Map<TopicPartition, Long> newestFirstOffsets =
            new TreeMap<>(Comparator.comparing(TopicPartition::topic).thenComparingInt(TopicPartition::partition));

    public BatchCatalog(Scratch scratch, SchemaRegistry registry, SignatureCheck signatures) {
        this.decoder = AvroDeserializer.of(Batch.class, registry);
        this.signatures = signatures;
        this.summaries = scratch.newTable();
        this.values = scratch.newTable();
    }

    /**
     * Reads the batch topic. While the application runs, a snapshot can show a batch on one partition and hide the one
     * before it behind an open transaction on another. So what had been written by then is awaited, to fill such gaps.
     */
    public void read(TopicReader reader, Snapshot topic, Observer observer) {
        Map<Integer, Long> writtenEnds = reader.writtenEnds(topic);
        long done = 0;
        for (int partition : topic.partitions().keySet()) {
            Span span = topic.span(partition);
            Cursor cursor = reader.open(topic.name(), partition, span);
            for (var record = cursor.next(); record != null; record = cursor.next()) {
                take(record, observer, false);
                observer.progress(done + record.offset() - span.start(), topic.length());
            }
            done += span.length();
        }
        writtenEnds.forEach((partition, end) -> {
            Cursor cursor = reader.open(
                    topic.name(), partition, new Span(topic.span(partition).end(), end));
            for (var record = cursor.next(); record != null; record = cursor.next()) {
                take(record, observer, true);
            }
        });
    }

    /** The source partitions that have batches, in order. */
    public Set<TopicPartition> partitions() {
        return newestFirstOffsets.keySet();
    }

    /** Visits a source partition's batches by their first offsets. They overlap if the chain was restarted. */
    public void forEach(TopicPartition source, Consumer<BatchSummary> visitor) {
        summaries.forEach(prefix(source), (key, value) -> visitor.accept(BatchSummary.fromBytes(value)));
    }

    public Manifest manifest(BatchSummary batch) {
        return manifestOf(record(batch));
    }

    public SignedBatch load(BatchSummary batch) {
        return BatchRecords.fromRecord(record(batch));
    }

    /** Throws {@link MalformedBatchException} if the record holds none. */
    public static Manifest manifestOf(Batch record) {
        ByteBuffer buffer = record.getManifest();
        byte[] bytes = new byte[buffer.remaining()];
        buffer.get(buffer.position(), bytes);
        return Manifest.parse(bytes);
    }

    private Batch record(BatchSummary batch) {
        return decoder.decode(Objects.requireNonNull(values.get(Key.EMPTY.and(batch.hash()))));
    }

    private void take(ConsumerRecord<byte[], byte[]> record, Observer observer, boolean onlyToFillGap) {
        Matcher key = KEY.matcher(record.key() == null ? "" : new String(record.key(), UTF_8));
        boolean keyed = key.matches();
        if (keyed && !observer.wantsTopic(key.group(1))) {
            return;
        }
        Source place = new Source(record.topic(), record.partition(), record.offset());
        if (record.value() == null) {
            String reason = "is a tombstone" + (keyed ? ", which makes compaction delete batch " + key.group() : "");
            observer.fault(new BatchFault(Kind.UNREADABLE, place, null, reason));
            return;
        }
        Batch claim;
        try {
            claim = decoder.decode(record.value());
        } catch (MalformedRecordException | RegistryException e) {
            if (e instanceof RegistryException lookup && !lookup.isDefinite()) {
                throw e;
            }
            observer.fault(new BatchFault(Kind.UNREADABLE, place, null, "is not a batch: " + e.getMessage()));
            return;
        }
        if (keyed && !key.group(1).equals(claim.getTopic())) {
            observer.fault(new BatchFault(Kind.FORGED, place, null, "has the key of another topic's batch"));
        } else if (observer.wantsTopic(claim.getTopic())
                && observer.wants(claim)
                && (!onlyToFillGap || isEarlier(claim))) {
            check(record, place, claim, observer);
        }
    }

    private boolean isEarlier(Batch claim) {
        TopicPartition source = new TopicPartition(claim.getTopic(), claim.getPartition());
        return claim.getFirstOffset() < newestFirstOffsets.getOrDefault(source, 0L);
    }

    private void check(ConsumerRecord<byte[], byte[]> record, Source place, Batch claim, Observer observer) {
        SignedBatch batch;
        try {
            batch = BatchRecords.fromRecord(claim);
        } catch (MalformedBatchException e) {
            observer.fault(new BatchFault(Kind.FORGED, place, claim, "is not what was signed: " + e.getMessage()));
            return;
        }
        SignatureCheck.Verdict verdict = signatures.check(batch);
        if (verdict.status() == Status.FAIL) {
            observer.fault(new BatchFault(Kind.FORGED, place, claim, "has a bad signature: " + verdict.reason()));
            return;
        }
        if (verdict.status() == Status.NA) {
            observer.fault(new BatchFault(Kind.UNVERIFIED, place, claim, "could not be verified: " + verdict.reason()));
        }
        if (!Arrays.equals(record.key(), BatchRecords.key(batch.manifest()).getBytes(UTF_8))) {
            observer.fault(new BatchFault(
                    Kind.FORGED, place, claim, "is not under its own key, so compaction may let it replace another"));
        }
        BatchSummary summary = BatchSummary.of(batch, verdict.status() == Status.OK);
        BatchSummary known = keep(summary, record.value());
        if (known != null
                && known.verified()
                && summary.verified()
                && !known.signingTime().equals(summary.signingTime())) {
            String reason = "was signed at " + summary.signingTime() + ", and the same batch at " + known.signingTime();
            observer.fault(new BatchFault(Kind.SIGNED_AGAIN, place, claim, reason));
        }
    }

    /** Returns the form of the batch that was known before, if any. */
    private @Nullable BatchSummary keep(BatchSummary batch, byte[] value) {
        TopicPartition source = new TopicPartition(batch.position().topic(), batch.partition());
        Key key = prefix(source).and(batch.firstOffset()).and(batch.hash());
        byte[] stored = summaries.get(key);
        BatchSummary known = stored == null ? null : BatchSummary.fromBytes(stored);
        if (known == null || BatchSummary.BEST_FIRST.compare(batch, known) <= 0) {
            summaries.put(key, batch.toBytes());
            values.put(Key.EMPTY.and(batch.hash()), value);
        }
        newestFirstOffsets.merge(source, batch.firstOffset(), Math::max);
        return known;
    }

    private static Key prefix(TopicPartition source) {
        return Key.of(source.topic()).and(source.partition());
    }
}

package io.ledgerstamp.app.xrpl.index;

import io.ledgerstamp.app.kafka.KafkaTypes;
import io.ledgerstamp.app.kafka.WriterSchemas;
import io.ledgerstamp.app.kafka.streams.RecordRun;
import io.ledgerstamp.app.kafka.streams.TaskConsumer;
import io.ledgerstamp.app.xrpl.index.IndexInput.StateEnd;
import io.ledgerstamp.app.xrpl.index.IndexInput.StateObject;
import io.ledgerstamp.internal.Buffers;
import io.ledgerstamp.ledger.AccountId;
import io.ledgerstamp.ledger.Reason;
import io.ledgerstamp.schemas.LedgerState;
import io.ledgerstamp.schemas.MalformedRecordException;
import io.ledgerstamp.schemas.RecordDecoder;
import io.ledgerstamp.schemas.Source;
import io.ledgerstamp.schemas.WireFormat;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.apache.avro.Schema;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Turns each record of the state topic into input for index partitions, or into a rejection. */
final class StateReader extends ContextualProcessor<byte[], byte[], StateReader.Destination, byte[]> {
    static final String UNREADABLE = Reason.UNREADABLE.name();
    static final String UNKNOWN_SCHEMA = Reason.UNKNOWN_SCHEMA.name();
    static final String BAD_STATE = "BAD_STATE";

    private static final int MAX_DECODERS = 16;

    /** The key of what this forwards. */
    sealed interface Destination {}

    record ToIndex(int partition) implements Destination {}

    record ToRejected(String key) implements Destination {}

    private final KeyRanges ranges;
    private final IndexFormats formats;
    private final Map<Integer, RecordDecoder<LedgerState>> decoders = new HashMap<>();

    StateReader(KeyRanges ranges, IndexFormats formats) {
        this.ranges = ranges;
        this.formats = formats;
    }

    @Override
    public void init(ProcessorContext<Destination, byte[]> context) {
        super.init(context);
        TaskConsumer.tickAndCommit(context, now -> {});
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        for (ConsumerRecord<byte[], byte[]> each : RecordRun.in(record, context())) {
            // A new record: the input's headers could be of any size.
            read(
                    new Source(each.topic(), each.partition(), each.offset()),
                    each.value(),
                    (to, value) ->
                            context().forward(new Record<>(to, value, context().currentSystemTimeMs())));
        }
    }

    void read(Source source, byte @Nullable [] value, BiConsumer<Destination, byte[]> receiver) {
        BiConsumer<String, String> reject = (reason, message) -> receiver.accept(
                new ToRejected(KafkaTypes.place(source).name()),
                formats.rejector().reject(source, reason, message, value));
        LedgerState state = decodeOrReject(value, reject);
        if (state == null) {
            return;
        }
        Optional<String> fault = faultOf(state);
        if (fault.isPresent()) {
            reject.accept(BAD_STATE, fault.get());
        } else if (state.getKeylet() != null) {
            byte[] keylet = Buffers.take(state.getKeylet(), KeyRanges.KEYLET_BYTES);
            List<AccountId> owners = state.getOwners() == null
                    ? null
                    : state.getOwners().stream()
                            .map(Buffers::copy)
                            .map(AccountId::of)
                            .toList();
            receiver.accept(
                    new ToIndex(ranges.partitionOf(keylet)),
                    new StateObject(state.getLedgerIndex(), keylet, owners).encode());
        } else {
            long[] shares = ranges.shares(state.getObjectCounts());
            for (int partition = 0; partition < shares.length; partition++) {
                receiver.accept(
                        new ToIndex(partition), new StateEnd(state.getLedgerIndex(), shares[partition]).encode());
            }
        }
    }

    private @Nullable LedgerState decodeOrReject(byte @Nullable [] value, BiConsumer<String, String> reject) {
        if (value == null || !WireFormat.isFramed(value)) {
            reject.accept(UNREADABLE, "the value is not a LedgerState record in Confluent's wire format");
            return null;
        }
        try {
            int id = WireFormat.schemaId(value);
            Optional<Schema> writer = formats.writerSchemas().apply(value);
            if (writer.isPresent()) {
                if (decoders.size() > MAX_DECODERS) {
                    decoders.clear();
                }
                return decoders.computeIfAbsent(id, unused -> RecordDecoder.of(LedgerState.class, writer.get()))
                        .decode(value);
            }
            reject.accept(UNKNOWN_SCHEMA, WriterSchemas.describeUnknown(value));
        } catch (MalformedRecordException e) {
            reject.accept(UNREADABLE, String.valueOf(e.getMessage()));
        }
        return null;
    }

    private static Optional<String> faultOf(LedgerState state) {
        ByteBuffer keylet = state.getKeylet();
        List<Long> counts = state.getObjectCounts();
        if (state.getLedgerIndex() < 1 || state.getLedgerIndex() > Revision.MAX_LEDGER_INDEX) {
            return Optional.of("ledger_index must be from 1 to " + Revision.MAX_LEDGER_INDEX);
        }
        if ((keylet == null) == (counts == null)) {
            return Optional.of("exactly one of keylet and object_counts must be set");
        }
        List<ByteBuffer> owners = Objects.requireNonNullElse(state.getOwners(), List.of());
        if (owners.size() > Change.MAX_OWNERS
                || owners.stream().anyMatch(owner -> owner.remaining() != AccountId.BYTES)) {
            return Optional.of("owners must be at most 2 accounts of 20 bytes");
        }
        if (keylet != null) {
            return keylet.remaining() == KeyRanges.KEYLET_BYTES
                    ? Optional.empty()
                    : Optional.of("keylet must have 34 bytes, got " + keylet.remaining());
        }
        // A marker without objects would empty the index, and no ledger is empty.
        boolean plausible = counts != null
                && counts.size() == KeyRanges.LEADING_BYTE_VALUES
                && counts.stream().allMatch(count -> count >= 0 && count <= Integer.MAX_VALUE)
                && counts.stream().anyMatch(count -> count > 0);
        return plausible ? Optional.empty() : Optional.of("object_counts must be 256 counts, not all zero");
    }
}

package io.ledgerstamp.app.stamping;

import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.kafka.Changelogs;
import io.ledgerstamp.app.kafka.query.RunningStores;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Branched;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/** What every pipeline has: from a source topic through batches to the stamps and batches topics. */
public record StampingTopology(TopicNames topics, StampingContext stamping) {
    /** The stores of a task that {@link #attachLedger} makes, that of the chain first. */
    public static List<Changelogs.Store> ledgerStores(TopicNames topics) {
        return Stream.of(StampLookup.BATCHES, StampLookup.HASHES)
                .map(name -> new Changelogs.Store(name, OptionalInt.empty(), topics.raw()::equals))
                .toList();
    }

    /** The whole topology of the event topics, whose records come in under the name of the task topic. */
    public Topology forEvents(String taskTopic, RunningStores runningStores) {
        StreamsBuilder builder = new StreamsBuilder();
        attach(builder, taskTopic, false, Examiner.EVENTS, runningStores);
        return builder.build();
    }

    /** Returns what leaves the batch node besides stamps, for further outputs to pick from. */
    public KStream<String, BatchOutput> attachLedger(
            StreamsBuilder builder, Examiner examiner, RunningStores runningStores) {
        return attach(builder, topics.raw(), true, examiner, runningStores);
    }

    @SuppressWarnings("removal") // Kafka 4.4 deprecates the partitioner's method, but has no other abstract one.
    private KStream<String, BatchOutput> attach(
            StreamsBuilder builder, String taskTopic, boolean ledger, Examiner examiner, RunningStores runningStores) {
        builder.addStateStore(store(StampLookup.BATCHES).withCachingEnabled());
        String[] stores = {StampLookup.BATCHES};
        if (ledger) {
            builder.addStateStore(store(StampLookup.HASHES));
            stores = new String[] {StampLookup.BATCHES, StampLookup.HASHES};
        }
        KStream<String, BatchOutput> all = builder.stream(
                        taskTopic,
                        Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()).withName("source-in"))
                .process(() -> new ExaminingProcessor(examiner), Named.as("examine"))
                .process(
                        () -> new BatchProcessor(ledger ? taskTopic : null, stamping, runningStores),
                        Named.as("batch"),
                        stores);

        // Nearly all that leaves is a stamp, which so meets one test and not that of every output.
        Map<String, KStream<String, BatchOutput>> branches = all.split(Named.as("batch-"))
                .branch((key, output) -> output instanceof BatchOutput.StampValue, Branched.as("stamps"))
                .defaultBranch(Branched.as("others"));
        Objects.requireNonNull(branches.get("batch-stamps"))
                .to(topics.stamps(), Produced.with(Serdes.String(), encoded()).withName("stamps-out"));
        KStream<String, BatchOutput> outputs = Objects.requireNonNull(branches.get("batch-others"));
        outputs.filter((key, output) -> output instanceof BatchOutput.BatchValue, Named.as("batch-records"))
                .to(
                        topics.batches(),
                        Produced.with(Serdes.String(), encoded())
                                .withStreamPartitioner(StampingTopology::partitionOfChain)
                                .withName("batches-out"));
        if (stamping.sealed() != null) {
            outputs.filter((key, output) -> output instanceof BatchOutput.SealedValue, Named.as("sealed-records"))
                    .to(
                            topics.sealed(),
                            Produced.with(Serdes.String(), encoded())
                                    .withStreamPartitioner(StampingTopology::partitionOfChain)
                                    .withName("sealed-out"));
        }
        return outputs;
    }

    /** Sends all batches of a chain to one partition of a topic. */
    private static Optional<Set<Integer>> partitionOfChain(String topic, String key, BatchOutput batch, int count) {
        return Optional.of(Set.of(Math.floorMod(((BatchOutput.OfBatch) batch).chain(), count)));
    }

    private static StoreBuilder<KeyValueStore<Bytes, byte[]>> store(String name) {
        return Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray());
    }

    private static Serde<BatchOutput> encoded() {
        Deserializer<BatchOutput> neverRead = (topic, bytes) -> {
            throw new UnsupportedOperationException("the topology does not read its outputs");
        };
        return Serdes.serdeFrom((topic, output) -> ((BatchOutput.Encoded) output).bytes(), neverRead);
    }
}

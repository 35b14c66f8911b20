package io.ledgerstamp.app.xrpl.index;

import io.ledgerstamp.app.config.IndexSettings;
import io.ledgerstamp.app.config.InternalNames;
import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.kafka.Changelogs;
import io.ledgerstamp.app.kafka.KafkaAdmin;
import io.ledgerstamp.app.kafka.query.KeyAsPartition;
import io.ledgerstamp.app.kafka.query.RunningStores;
import io.ledgerstamp.app.xrpl.index.StateReader.Destination;
import io.ledgerstamp.app.xrpl.index.StateReader.ToIndex;
import io.ledgerstamp.app.xrpl.index.StateReader.ToRejected;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;
import org.apache.kafka.streams.state.Stores;

/**
 * The index's part of the ledger pipeline: an outbox beside the raw topic's tasks, a sub-topology that reads the state
 * topic, and one that keeps the index. The last is fed through repartition topics of a fixed size, so either input may
 * gain partitions. The names here are those of internal topics and stores, and must never change.
 */
public final class IndexTopology {
    private static final String CHANGES = "keylet-changes";
    private static final String SEEDS = "keylet-seeds";

    private IndexTopology() {}

    public static List<Changelogs.Store> stores(Settings settings) {
        return List.of(
                new Changelogs.Store(Outbox.STORE, OptionalInt.empty(), topic -> topic.endsWith("-repartition")),
                new Changelogs.Store(
                        IndexProcessor.STORE,
                        OptionalInt.of(settings.get(IndexSettings.PARTITIONS)),
                        topic -> topic.endsWith("-repartition")));
    }

    /** The topics that lead to the index, in the ledger pipeline of this group. */
    public static List<String> repartitionTopics(String group) {
        return List.of(group + "-" + CHANGES + "-repartition", group + "-" + SEEDS + "-repartition");
    }

    /** Call it last, so that switching the index on or off renumbers no other task. */
    public static void attach(
            StreamsBuilder builder,
            KStream<Void, List<LedgerChanges>> changes,
            Settings settings,
            IndexFormats formats,
            RunningStores runningStores) {
        TopicNames topics = TopicNames.of(settings);
        KeyRanges ranges = new KeyRanges(settings.get(IndexSettings.PARTITIONS));
        HistoryRetention retention = HistoryRetention.of(settings);
        KeyletRecords records = KeyletRecords.of(settings);

        builder.addStateStore(Stores.keyValueStoreBuilder(
                Stores.inMemoryKeyValueStore(Outbox.STORE), Serdes.Integer(), Serdes.ByteArray()));
        builder.addStateStore(Stores.keyValueStoreBuilder(
                Stores.persistentKeyValueStore(IndexProcessor.STORE), Serdes.Bytes(), Serdes.ByteArray()));

        KStream<Integer, byte[]> packs = changes.process(
                        () -> new Outbox(ranges), Named.as("keylet-pack"), Outbox.STORE)
                .repartition(toKeyedPartition(CHANGES, ranges));
        KStream<Integer, byte[]> seeds =
                readState(builder, topics, ranges, formats).repartition(toKeyedPartition(SEEDS, ranges));

        packs.merge(seeds, Named.as("keylet-inputs"))
                .process(
                        () -> new IndexProcessor(retention, records, runningStores),
                        Named.as("keylet-apply"),
                        IndexProcessor.STORE)
                .mapValues(formats.keylets()::apply, Named.as("keylet-encode"))
                .to(
                        topics.keylets(),
                        Produced.with(Serdes.String(), Serdes.ByteArray()).withName("keylets-out"));
    }

    /**
     * Refuses to go on with another partition count than the index was built with: objects would be looked for in
     * partitions that do not hold them.
     *
     * @param applicationId that of the ledger pipeline's Kafka Streams client
     */
    public static void checkPartitions(KafkaAdmin admin, String applicationId, Settings settings) {
        int wanted = settings.get(IndexSettings.PARTITIONS);
        List<String> internal = new ArrayList<>(repartitionTopics(applicationId));
        internal.add(InternalNames.changelog(applicationId, IndexProcessor.STORE));
        admin.describe(internal).forEach((name, description) -> {
            int actual = description.partitions().size();
            if (actual != wanted) {
                throw new SettingException(
                        IndexSettings.PARTITIONS,
                        "is %d, but the index was built with %d (topic %s) and cannot be split anew; set it to %d"
                                .formatted(wanted, actual, name, actual));
            }
        });
    }

    private static KStream<Integer, byte[]> readState(
            StreamsBuilder builder, TopicNames topics, KeyRanges ranges, IndexFormats formats) {
        KStream<Destination, byte[]> read = builder.stream(
                        topics.state(),
                        Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                                .withTimestampExtractor(new WallclockTimestampExtractor())
                                .withName("state-in"))
                .process(() -> new StateReader(ranges, formats), Named.as("state-read"));
        read.filter((to, value) -> to instanceof ToRejected, Named.as("state-refused"))
                .selectKey((to, value) -> ((ToRejected) to).key(), Named.as("state-refused-key"))
                .to(
                        topics.rejected(),
                        Produced.with(Serdes.String(), Serdes.ByteArray()).withName("state-rejected-out"));
        return read.filter((to, value) -> to instanceof ToIndex, Named.as("state-accepted"))
                .selectKey((to, value) -> ((ToIndex) to).partition(), Named.as("state-accepted-key"));
    }

    private static Repartitioned<Integer, byte[]> toKeyedPartition(String name, KeyRanges ranges) {
        return Repartitioned.with(Serdes.Integer(), Serdes.ByteArray())
                .withName(name)
                .withNumberOfPartitions(ranges.partitions())
                .withStreamPartitioner(new KeyAsPartition<>());
    }
}

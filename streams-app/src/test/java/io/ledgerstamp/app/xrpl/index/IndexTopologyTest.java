package io.ledgerstamp.app.xrpl.index;

import static io.ledgerstamp.app.xrpl.index.Changes.OFFER;
import static io.ledgerstamp.app.xrpl.index.Changes.keylet;
import static io.ledgerstamp.app.xrpl.index.Changes.transaction;
import static io.ledgerstamp.ledger.AffectedKeylet.Action.CREATED;
import static io.ledgerstamp.ledger.AffectedKeylet.Action.DELETED;
import static io.ledgerstamp.ledger.AffectedKeylet.Action.MODIFIED;
import static org.assertj.core.api.Assertions.assertThat;

import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.internal.Hex;
import io.ledgerstamp.ledger.Keylet;
import io.ledgerstamp.schemas.KeyletChange;
import io.ledgerstamp.schemas.LedgerState;
import io.ledgerstamp.schemas.RecordDecoder;
import io.ledgerstamp.schemas.RecordEncoder;
import io.ledgerstamp.schemas.Source;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IndexTopologyTest {
    private static final Keylet AN_OFFER = keylet(OFFER, "20");

    @TempDir
    Path folder;

    private TopologyTestDriver driver;

    @AfterEach
    void closeDriver() {
        driver.close();
    }

    @Test
    void tellsConsumersOfEveryChangeAndMarksLateOnes() {
        start(true);
        LedgerChanges deletion = transaction(8L, 2, DELETED, AN_OFFER);
        LedgerChanges creation = transaction(7L, 0, CREATED, AN_OFFER);
        send(deletion, creation, deletion);

        RecordDecoder<KeyletChange> decoder = RecordDecoder.of(KeyletChange.class, KeyletChange.getClassSchema());
        List<KeyValue<String, byte[]>> records = read("ledgerstamp.keylets");
        assertThat(records).extracting(record -> record.key).containsOnly(AN_OFFER.toString());
        assertThat(records)
                .extracting(record -> decoder.decode(record.value))
                .containsExactly(output(deletion, false), output(creation, true), output(deletion, true));
    }

    @Test
    void sendsARunOfTransactionsInOneRecordAndWritesABusyObjectOnce() {
        start(true);
        send(IntStream.range(0, 50)
                .mapToObj(i -> transaction(1L, i, MODIFIED, AN_OFFER))
                .toArray(LedgerChanges[]::new));

        assertThat(read("test-keylet-changes-repartition")).hasSize(1);
        assertThat(read("ledgerstamp.keylets")).hasSize(50);
        assertThat(keysOf("test-keylet-index-changelog")).containsOnlyOnce("01" + AN_OFFER);
        assertThat(read("test-keylet-outbox-changelog")).isEmpty();
    }

    @Test
    void whatTheFirstReleaseLeftInTheOutboxIsSentOnceBeforeAnythingNewer() {
        start(true);
        LedgerChanges creation = transaction(7L, 0, CREATED, AN_OFFER);
        driver.getKeyValueStore(Outbox.STORE).put(0, new Pack("raw", 3, Change.allOf(creation), List.of()).bare());

        send(transaction(8L, 0, MODIFIED, AN_OFFER));
        send(transaction(9L, 0, DELETED, AN_OFFER));

        RecordDecoder<KeyletChange> decoder = RecordDecoder.of(KeyletChange.class, KeyletChange.getClassSchema());
        assertThat(read("ledgerstamp.keylets"))
                .extracting(record -> decoder.decode(record.value).getLedgerIndex())
                .containsExactly(7L, 8L, 9L);
        assertThat(keysOf("test-keylet-outbox-changelog")).containsOnly("00000000");
    }

    @Test
    void splitsAHugeTransactionIntoRecordsThatADefaultTopicTakes() {
        start(true);
        Keylet[] keylets = IntStream.range(0, 14_000)
                .mapToObj(i -> keylet(OFFER, "%08X".formatted(i)))
                .toArray(Keylet[]::new);
        send(transaction(1L, 0, CREATED, keylets));

        assertThat(read("test-keylet-changes-repartition")).allMatch(record -> record.value.length < 500_000);
        assertThat(IndexProgress.load(store()).changes).isEqualTo(keylets.length);
    }

    @Test
    void keysOfInternalTopicsAreNumbersOfFourBytes() {
        start(true);
        send(transaction(1L, 0, MODIFIED, AN_OFFER));

        assertThat(keysOf("test-keylet-changes-repartition")).containsOnly("00000000");
    }

    @Test
    void rejectsEachBadStateRecordAndGoesOn() {
        start(true);
        List<LedgerState> good = Changes.state(5, List.of(AN_OFFER));
        byte[] object = TestTopology.STATE.encode(good.get(0));
        sendState(null);
        sendState("text".getBytes());
        sendState(new byte[] {0, 0});
        sendState(Arrays.copyOf(object, 12));
        sendState(RecordEncoder.of(LedgerState.class, 99).encode(good.get(0)));
        List.of(
                        new LedgerState(0L, good.get(0).getKeylet(), null),
                        new LedgerState(5L, ByteBuffer.allocate(32), null),
                        new LedgerState(5L, null, null),
                        new LedgerState(5L, null, List.of(1L)),
                        new LedgerState(5L, null, Collections.nCopies(256, 0L)),
                        good.get(0),
                        good.get(1))
                .forEach(state -> sendState(TestTopology.STATE.encode(state)));

        List<KeyValue<String, byte[]>> rejected = read("ledgerstamp.rejected");
        assertThat(rejected.get(4).key).isEqualTo("ledgerstamp.state-0-4");
        assertThat(rejected)
                .extracting(record -> new String(record.value).split(":")[0])
                .containsExactly(("UNREADABLE ".repeat(4) + "UNKNOWN_SCHEMA" + " BAD_STATE".repeat(5)).split(" "));
        assertThat(IndexProgress.load(store()).stateLedger).isEqualTo(5);
        assertThat(read("ledgerstamp.keylets")).isEmpty();
    }

    @Test
    void storesNoHistoryWhenItIsSwitchedOff() {
        start(false);
        IntStream.range(0, 20).forEach(i -> send(transaction(1L, i, MODIFIED, AN_OFFER)));

        HistoryScan.Question everything = new HistoryScan.Question(AN_OFFER.bytes(), new byte[0], 100, 0);
        assertThat(HistoryScan.answer(store(), everything, false))
                .isEqualTo(new HistoryScan.Answer(true, List.of(), null));
    }

    private void start(boolean history) {
        Settings settings = Settings.of(Map.of("index.partitions", "1", "index.history.enabled", "" + history));
        Properties properties = new Properties();
        properties.putAll(Map.of("application.id", "test", "state.dir", folder.toString()));
        driver = new TopologyTestDriver(TestTopology.of(settings, change -> {}).topology(), properties);
    }

    private void send(LedgerChanges... transactions) {
        pipe(
                "ledgerstamp.raw",
                Stream.of(transactions)
                        .map(TestTopology::format)
                        .collect(Collectors.joining("\n"))
                        .getBytes());
    }

    private void sendState(byte[] value) {
        pipe("ledgerstamp.state", value);
    }

    private void pipe(String topic, byte[] value) {
        driver.createInputTopic(topic, new ByteArraySerializer(), new ByteArraySerializer())
                .pipeInput(null, value);
    }

    private List<KeyValue<String, byte[]>> read(String topic) {
        return driver.createOutputTopic(topic, new StringDeserializer(), new ByteArrayDeserializer())
                .readKeyValuesToList();
    }

    private List<String> keysOf(String topic) {
        return driver
                .createOutputTopic(topic, new ByteArrayDeserializer(), new ByteArrayDeserializer())
                .readKeyValuesToList()
                .stream()
                .map(record -> Hex.of(record.key))
                .toList();
    }

    private KeyValueStore<Bytes, byte[]> store() {
        return driver.getKeyValueStore(IndexProcessor.STORE);
    }

    private static KeyletChange output(LedgerChanges transaction, boolean superseded) {
        return new KeyletChange(
                new Source("raw", 3, 77L),
                AN_OFFER.toString(),
                transaction.keylets().get(0).action().id(),
                transaction.transactionHash().toString(),
                transaction.ledgerIndex(),
                transaction.transactionIndex(),
                superseded,
                "Offer",
                null,
                null,
                null);
    }
}

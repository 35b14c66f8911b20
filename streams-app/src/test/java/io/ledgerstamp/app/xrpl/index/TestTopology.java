package io.ledgerstamp.app.xrpl.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.kafka.query.RunningStores;
import io.ledgerstamp.ledger.AffectedKeylet;
import io.ledgerstamp.ledger.AffectedKeylet.Action;
import io.ledgerstamp.ledger.Hash256;
import io.ledgerstamp.ledger.Keylet;
import io.ledgerstamp.schemas.KeyletChange;
import io.ledgerstamp.schemas.LedgerState;
import io.ledgerstamp.schemas.RecordEncoder;
import io.ledgerstamp.schemas.Source;
import io.ledgerstamp.schemas.WireFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;

/** The index behind a source of ready-made changes. A rejection is written as its reason and message in text. */
record TestTopology(Topology topology, RunningStores stores) {
    static final RecordEncoder<LedgerState> STATE = RecordEncoder.of(LedgerState.class, 1);

    private static final RecordEncoder<KeyletChange> KEYLETS = RecordEncoder.of(KeyletChange.class, 2);

    static TestTopology of(Settings settings, Consumer<KeyletChange> onChange) {
        StreamsBuilder builder = new StreamsBuilder();
        KStream<Void, List<LedgerChanges>> changes = builder.stream(
                        TopicNames.of(settings).raw(),
                        Consumed.with(Serdes.Void(), Serdes.String()).withName("test-in"))
                .mapValues(lines -> lines.lines().map(TestTopology::parse).toList(), Named.as("test-parse"));
        IndexFormats formats = new IndexFormats(
                value -> Optional.of(LedgerState.getClassSchema())
                        .filter(schema -> WireFormat.schemaId(value) == STATE.schemaId()),
                change -> {
                    onChange.accept(change);
                    return KEYLETS.encode(change);
                },
                (source, reason, message, value) -> (reason + ": " + message).getBytes(UTF_8));
        RunningStores stores = new RunningStores();
        IndexTopology.attach(builder, changes, settings, formats, stores);

        return new TestTopology(builder.build(), stores);
    }

    static String format(LedgerChanges transaction) {
        return transaction.transactionHash() + " " + transaction.ledgerIndex() + " " + transaction.transactionIndex()
                + transaction.keylets().stream()
                        .map(change -> " " + change.keylet() + change.action())
                        .collect(Collectors.joining());
    }

    private static LedgerChanges parse(String line) {
        List<String> words = List.of(line.split(" "));
        return Changes.of(
                new Source("raw", 3, 77L),
                Hash256.parse(words.get(0)),
                words.get(1).equals("null") ? null : Long.valueOf(words.get(1)),
                Long.parseLong(words.get(2)),
                words.stream()
                        .skip(3)
                        .map(word -> new AffectedKeylet(
                                Keylet.parse(word.substring(0, 68)), Action.valueOf(word.substring(68))))
                        .toList());
    }
}

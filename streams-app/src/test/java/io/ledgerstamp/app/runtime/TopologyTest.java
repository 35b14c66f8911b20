package io.ledgerstamp.app.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.ledgerstamp.app.config.InternalNames;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.kafka.query.RunningStores;
import io.ledgerstamp.app.stamping.EventTasks;
import io.ledgerstamp.app.stamping.StampingContext;
import io.ledgerstamp.app.stamping.StampingTopology;
import io.ledgerstamp.app.xrpl.LedgerTopology;
import io.ledgerstamp.schemas.KeyletChange;
import io.ledgerstamp.schemas.RecordEncoder;
import io.ledgerstamp.schemas.Rejection;
import io.ledgerstamp.schemas.Sealed;
import io.ledgerstamp.schemas.Transaction;
import io.ledgerstamp.testing.Golden;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyDescription;
import org.junit.jupiter.api.Test;

class TopologyTest {
    private final Settings settings = Settings.of(Map.of("events.topics", "orders"));
    private final StampingTopology stamping = new StampingTopology(
            TopicNames.of(settings),
            new StampingContext(null, null, RecordEncoder.of(Sealed.class, 4), null, new SimpleMeterRegistry()));

    @Test
    void theManualDrawsTheRealTopologies() {
        Golden.assertSection("topology-docs/reference/topology.md", "ledger", diagram(ledger(true)));
        Golden.assertSection("topology-docs/reference/topology.md", "events", diagram(events()));
    }

    /** Deployments have groups, changelogs and task folders under these names and numbers. Add lines; change none. */
    @Test
    void keepsTheNamesAndNumbersThatStoredStateDependsOn() {
        assertThat(InternalNames.of(settings).ledgerGroup()).isEqualTo("ledgerstamp-ledger");
        assertThat(InternalNames.of(settings).eventsGroup()).isEqualTo("ledgerstamp-events");
        assertThat(EventTasks.of(new TopicPartition("orders", 1), 6)).isEqualTo(4);
        assertThat(durableNames(events())).containsExactly("0 reads ledgerstamp-events-tasks", "0 stores batches");
        assertThat(durableNames(ledger(false)))
                .containsExactly("0 reads ledgerstamp.raw", "0 stores batches", "0 stores hashes");
        assertThat(durableNames(ledger(true)))
                .containsExactly(
                        "0 reads ledgerstamp.raw",
                        "0 stores batches",
                        "0 stores hashes",
                        "0 stores keylet-outbox",
                        "1 reads keylet-changes-repartition",
                        "1 reads keylet-seeds-repartition",
                        "1 stores keylet-index",
                        "2 reads ledgerstamp.state");
    }

    private Topology ledger(boolean withIndex) {
        LedgerTopology.Encoders encoders = new LedgerTopology.Encoders(
                RecordEncoder.of(Rejection.class, 1),
                RecordEncoder.of(Transaction.class, 2),
                withIndex ? RecordEncoder.of(KeyletChange.class, 3) : null);

        return new LedgerTopology(settings, value -> Optional.empty(), null)
                .build(stamping, encoders, new RunningStores());
    }

    private Topology events() {
        return stamping.forEvents(InternalNames.of(settings).eventTasks(), new RunningStores());
    }

    private static Set<String> durableNames(Topology topology) {
        Set<String> names = new TreeSet<>();
        for (TopologyDescription.Subtopology part : topology.describe().subtopologies()) {
            for (TopologyDescription.Node node : part.nodes()) {
                if (node instanceof TopologyDescription.Source source) {
                    source.topicSet().forEach(topic -> names.add(part.id() + " reads " + topic));
                } else if (node instanceof TopologyDescription.Processor processor) {
                    processor.stores().forEach(store -> names.add(part.id() + " stores " + store));
                }
            }
        }
        return names;
    }

    /** Sources and sinks are drawn as their topics. */
    private static String diagram(Topology topology) {
        Set<String> edges = new TreeSet<>();
        for (TopologyDescription.Subtopology part : topology.describe().subtopologies()) {
            for (TopologyDescription.Node node : part.nodes()) {
                node.successors().forEach(next -> edges.add(shape(node) + " --> " + shape(next)));
                if (node instanceof TopologyDescription.Processor processor) {
                    processor
                            .stores()
                            .forEach(store -> edges.add(shape(node) + " -.- " + id("s", store) + "[(" + store + ")]"));
                }
            }
        }
        return "```mermaid\nflowchart TD\n  " + String.join("\n  ", edges) + "\n```\n";
    }

    private static String shape(TopologyDescription.Node node) {
        String topic = node instanceof TopologyDescription.Source source
                ? source.topicSet().iterator().next()
                : node instanceof TopologyDescription.Sink sink ? sink.topic() : null;
        return topic == null ? id("p", node.name()) + "(" + node.name() + ")" : id("t", topic) + "[[" + topic + "]]";
    }

    private static String id(String kind, String name) {
        return kind + "_" + name.replaceAll("\\W", "_");
    }
}

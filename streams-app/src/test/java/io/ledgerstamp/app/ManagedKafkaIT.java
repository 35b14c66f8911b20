package io.ledgerstamp.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ledgerstamp.app.kafka.Topics;
import io.ledgerstamp.ledger.Network;
import io.ledgerstamp.sandbox.traffic.Traffic;
import io.ledgerstamp.schemas.KeyletChange;
import io.ledgerstamp.schemas.Stamp;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the topics to what topology-docs/reference/brokers.md says of them. */
@Tag("slow")
class ManagedKafkaIT {
    /** The properties that we may set, and the values that Confluent Cloud is known or reported to take. */
    private static final Map<String, Predicate<String>> ALLOWED = Map.of(
            "max.message.bytes", value -> Long.parseLong(value) <= 8_388_608,
            "segment.bytes", value -> Long.parseLong(value) >= 52_428_800 && Long.parseLong(value) <= 1L << 30,
            "cleanup.policy", value -> true,
            "retention.ms", value -> true,
            "retention.bytes", value -> true,
            "message.timestamp.type", value -> true);

    /** Our topics, without the prefix. */
    private static final List<String> COMPACTED = List.of(
            ".batches",
            ".ingest",
            "-deployment",
            "-ledger-batches-changelog",
            "-ledger-hashes-changelog",
            "-ledger-keylet-outbox-changelog",
            "-ledger-keylet-index-changelog",
            "-events-batches-changelog");

    private static final List<String> OTHERS = List.of(
            ".raw",
            ".state",
            ".stamps",
            ".transactions",
            ".rejected",
            ".keylets",
            "-ledger-keylet-changes-repartition",
            "-ledger-keylet-seeds-repartition",
            "-events-tasks");

    @TempDir
    Path folder;

    private TestDeployment deployment;
    private String prefix;
    private String events;

    @BeforeEach
    void deploy() throws Exception {
        deployment = new TestDeployment(folder);
        prefix = deployment.topics.prefix();
        deployment.values.put("ledger.enabled", "true");
        events = deployment.addEventTopic(1);
    }

    @AfterEach
    void stop() {
        deployment.close();
    }

    @Test
    void createsOnlyTheListedTopicsAndAllWithinConfluentCloudsLimits() throws Exception {
        stampAndIndex();

        Map<String, Map<String, String>> found = ownTopics();
        assertThat(found).containsOnlyKeys(plannedTopics().keySet());
        found.forEach((topic, properties) -> assertThat(properties)
                .allSatisfy((name, value) -> assertThat(ALLOWED.getOrDefault(name, any -> false))
                        .as("%s=%s on %s", name, value, topic)
                        .accepts(value)));
    }

    @Test
    void worksInSmallerTopicsThatSomebodyElseCreatedAndChangesNone() throws Exception {
        Map<String, Map<String, String>> planned = plannedTopics();
        List<NewTopic> topics = planned.entrySet().stream()
                .map(topic ->
                        new NewTopic(topic.getKey(), partitionsOf(topic.getKey()), (short) 1).configs(topic.getValue()))
                .toList();
        deployment.admin.createTopics(topics).all().get();
        await().atMost(TestDeployment.PATIENCE).until(() -> planned.equals(ownTopics()));

        stampAndIndex();

        assertThat(ownTopics()).isEqualTo(planned);
    }

    private void stampAndIndex() throws Exception {
        try (Topics topics = new Topics(deployment.settings())) {
            topics.ensureIngestCursors();
        }
        deployment.start();
        String transaction = Traffic.builder(Network.XRPL)
                .seed(7)
                .forgedShare(0)
                .build()
                .take(1)
                .get(0)
                .toJsonLine();
        deployment.send(List.of(
                new ProducerRecord<>(deployment.topics.raw(), transaction.getBytes(UTF_8)),
                new ProducerRecord<>(events, new byte[] {1})));
        deployment.awaitRecords(deployment.topics.stamps(), Stamp.class, 2);
        deployment.awaitRecords(deployment.topics.keylets(), KeyletChange.class, 1);
    }

    /** As an owner might make them, with every property that we would otherwise correct. */
    private Map<String, Map<String, String>> plannedTopics() {
        Map<String, Map<String, String>> topics = new HashMap<>();
        COMPACTED.forEach(suffix -> topics.put(prefix + suffix, ownersProperties("compact")));
        OTHERS.forEach(suffix -> topics.put(prefix + suffix, ownersProperties("delete")));
        return topics;
    }

    private static Map<String, String> ownersProperties(String cleanup) {
        return Map.of(
                "cleanup.policy", cleanup,
                "retention.ms", "-1",
                "max.message.bytes", "2097164",
                "segment.bytes", "104857600");
    }

    private static int partitionsOf(String topic) {
        return topic.endsWith(".ingest") || topic.endsWith("-deployment") ? 1 : 2;
    }

    /** The properties that are set on each topic itself. */
    private Map<String, Map<String, String>> ownTopics() {
        Map<String, Map<String, String>> found = new HashMap<>();
        try (Topics topics = new Topics(deployment.settings())) {
            List<String> names = topics.admin().topics().stream()
                    .filter(name -> name.startsWith(prefix + ".") || name.startsWith(prefix + "-"))
                    .toList();
            topics.admin()
                    .configurations(names)
                    .forEach((name, config) -> found.put(
                            name,
                            config.entries().stream()
                                    .filter(entry -> entry.source() == ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG)
                                    .collect(Collectors.toMap(ConfigEntry::name, ConfigEntry::value))));
        }
        return found;
    }
}

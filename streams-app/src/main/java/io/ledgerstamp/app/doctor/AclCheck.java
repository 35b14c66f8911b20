package io.ledgerstamp.app.doctor;

import io.ledgerstamp.app.config.AnchorSettings;
import io.ledgerstamp.app.config.EventTopics;
import io.ledgerstamp.app.config.InternalNames;
import io.ledgerstamp.app.config.LedgerSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.kafka.KafkaAdmin;
import io.ledgerstamp.app.kafka.Topics;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.acl.AclOperation;

/**
 * Holds our rights against what the application needs. Kafka lists them only for a topic that exists. Of a topic that
 * does not, a group or a transactional id, it shows just whether we have any right at all.
 */
final class AclCheck {
    private static final Set<AclOperation> READ = EnumSet.of(AclOperation.READ);
    private static final Set<AclOperation> WRITE = EnumSet.of(AclOperation.WRITE);
    private static final Set<AclOperation> BOTH = EnumSet.of(AclOperation.READ, AclOperation.WRITE);

    private AclCheck() {}

    /** Returns the rights that are missing. */
    static List<String> run(Settings settings, Topics topics, Examination examination) {
        KafkaAdmin admin = topics.admin();
        Map<String, Set<AclOperation>> needs = topicNeeds(settings, topics);
        Set<String> denied = new HashSet<>();
        Map<String, TopicDescription> found = admin.describe(needs.keySet(), (topic, refusal) -> denied.add(topic));
        List<String> missing = new ArrayList<>();
        needs.forEach((topic, needed) -> {
            Set<AclOperation> granted = denied.contains(topic)
                    ? Set.of()
                    : Optional.ofNullable(found.get(topic))
                            .map(TopicDescription::authorizedOperations)
                            .orElse(needed);
            needed.stream()
                    .filter(operation -> !granted.contains(operation))
                    .forEach(operation -> missing.add(nameOf(operation) + " on topic " + topic));
        });
        for (String group : groups(settings)) {
            if (!admin.maySeeGroup(group)) {
                missing.add("Read on group " + group);
            }
        }
        String id = InternalNames.of(settings).id();
        if (!admin.maySeeTransactionalId(groups(settings).get(0) + "-" + UUID.randomUUID() + "-1")) {
            missing.add("Write on the transactional ids that start with " + id + "-");
        }
        missing.forEach(right -> examination.fail("acls", "grant the user of kafka.sasl.* or kafka.ssl.* " + right));
        if (missing.isEmpty()) {
            examination.ok(
                    "acls",
                    found.size() == needs.size()
                            ? "no right is seen to be missing"
                            : "no right is seen to be missing; Kafka lists those on a topic only once it exists");
        }
        return missing;
    }

    private static Map<String, Set<AclOperation>> topicNeeds(Settings settings, Topics topics) {
        TopicNames names = TopicNames.of(settings);
        InternalNames internal = InternalNames.of(settings);
        EventTopics events = new EventTopics(settings);
        Map<String, Set<AclOperation>> needs = new TreeMap<>();
        events.named().forEach(topic -> needs.put(topic, READ));
        for (String topic : topics.admin().topics()) {
            if (internal.isInternalTopic(topic)) {
                needs.put(
                        topic,
                        topic.endsWith("-repartition")
                                ? EnumSet.of(AclOperation.READ, AclOperation.WRITE, AclOperation.DELETE)
                                : BOTH);
            } else if (events.includes(topic)) {
                needs.put(topic, READ);
            }
        }
        needs.put(InternalNames.changelog(groups(settings).get(0), "batches"), BOTH);
        if (settings.get(LedgerSettings.ENABLED)) {
            needs.putAll(Map.of(names.raw(), READ, names.state(), READ));
        }
        for (String topic : topics.outputs()) {
            needs.put(topic, topic.equals(names.sealed()) || topic.equals(names.rounds()) ? BOTH : WRITE);
        }
        return needs;
    }

    /** A pipeline's comes first. */
    private static List<String> groups(Settings settings) {
        InternalNames names = InternalNames.of(settings);
        List<String> groups = new ArrayList<>();
        if (settings.get(LedgerSettings.ENABLED)) {
            groups.add(names.ledgerGroup());
        }
        if (!new EventTopics(settings).isEmpty()) {
            groups.add(names.eventsGroup());
        }
        if (AnchorSettings.uses(settings, AnchorSettings.Kind.RFC3161)) {
            groups.add(names.roundsGroup());
        }
        return groups;
    }

    private static String nameOf(AclOperation operation) {
        return operation.name().charAt(0) + operation.name().substring(1).toLowerCase(Locale.ROOT);
    }
}

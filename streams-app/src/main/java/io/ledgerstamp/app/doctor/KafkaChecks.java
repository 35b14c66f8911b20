package io.ledgerstamp.app.doctor;

import io.ledgerstamp.app.config.EventTopics;
import io.ledgerstamp.app.config.InternalNames;
import io.ledgerstamp.app.config.PipelineSettings;
import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicSettings;
import io.ledgerstamp.app.kafka.Deployment;
import io.ledgerstamp.app.kafka.Topics;
import io.ledgerstamp.app.kafka.Writers;
import io.ledgerstamp.app.runtime.Pipelines;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.common.config.TopicConfig;

/** The brokers, our rights there, our topics, and the state that they hold. */
final class KafkaChecks {
    private final Settings settings;
    private final Examination examination;
    private final List<String> advice = new ArrayList<>();

    private KafkaChecks(Settings settings, Examination examination) {
        this.settings = settings;
        this.examination = examination;
    }

    static void run(Settings settings, Examination examination) {
        examination.attempt("broker", new KafkaChecks(settings, examination)::run);
    }

    private void run() {
        try (Topics topics = Topics.dryRun(settings, advice::add)) {
            int brokers = topics.admin().brokers();
            examination.ok("broker", "Kafka answers, with " + brokers + (brokers == 1 ? " broker" : " brokers"));
            List<String> missing = new ArrayList<>();
            examination.attempt("acls", () -> missing.addAll(AclCheck.run(settings, topics, examination)));
            // A missing right would only fail the other checks again, in vaguer words.
            if (missing.isEmpty()) {
                examination.attempt("topics", () -> checkTopics(topics));
                examination.attempt("state", () -> checkState(Deployment.asFound(settings, topics)));
            }
        }
    }

    private void checkTopics(Topics topics) {
        Settings fitted = topics.ensureAll();
        Set<String> existing = topics.admin().topics();
        new EventTopics(settings)
                .named().stream()
                        .filter(topic -> !existing.contains(topic))
                        .forEach(topic -> advice.add(PipelineSettings.EVENT_TOPICS + ": " + topic
                                + " does not exist, and is stamped only once somebody creates it"));
        InternalNames names = InternalNames.of(settings);
        int needed = TopicSettings.maxRecordBytes(fitted);
        List<String> stores = existing.stream()
                .filter(topic -> names.isInternalTopic(topic) && topic.matches(".*-(changelog|repartition)"))
                .toList();
        new TreeMap<>(topics.admin().configurations(stores)).forEach((topic, config) -> {
            ConfigEntry size = config.get(TopicConfig.MAX_MESSAGE_BYTES_CONFIG);
            if (size != null && size.value() != null && Long.parseLong(size.value()) < needed) {
                advice.add("Topic %s has %s=%s, less than the outputs; raise it to %d"
                        .formatted(topic, size.name(), size.value(), needed));
            }
        });
        advice.forEach(line -> examination.warn("topics", line));
        if (advice.isEmpty()) {
            examination.ok(
                    "topics",
                    "each fits or can be created, for values of up to " + TopicSettings.maxValueBytes(fitted)
                            + " bytes");
        }
    }

    private void checkState(Deployment deployment) {
        InternalNames names = deployment.names();
        if (deployment.admin().maySeeGroup(names.writerGroup())) {
            for (MemberDescription holder : deployment.admin().members(List.of(names.writerGroup()))) {
                if (!holder.clientId().equals(names.id())) {
                    throw new SettingException(
                            TopicSettings.PREFIX,
                            "its chains are held by application.id " + holder.clientId()
                                    + "; stop that one first, or choose another prefix");
                }
            }
        }
        Pipelines.checkState(deployment);
        new Writers(deployment).requireStateForBatches();
        examination.ok("state", "no changelog is lost, and no other deployment holds the chains");
    }
}

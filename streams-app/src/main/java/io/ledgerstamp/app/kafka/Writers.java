package io.ledgerstamp.app.kafka;

import io.ledgerstamp.app.config.InternalNames;
import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.TopicNames;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Which deployments have written the chains of a {@code topic.prefix}. Each that takes over leaves a higher number in
 * the lock's group, as the offset of its own topic. Kafka forgets them when the group has been empty for
 * {@code offsets.retention.minutes}.
 */
public final class Writers {
    private static final Logger LOG = LoggerFactory.getLogger(Writers.class);

    private final Deployment deployment;
    private final InternalNames names;
    private final Map<String, Long> generations = new HashMap<>();
    private boolean known = true;

    /** It knows of none without the right to the group. */
    public Writers(Deployment deployment) {
        this.deployment = deployment;
        this.names = deployment.names();
        try {
            deployment
                    .admin()
                    .committed(names.writerGroup())
                    .forEach((signed, generation) -> generations.put(signed.topic(), generation));
        } catch (SettingException e) {
            if (!(e.getCause() instanceof GroupAuthorizationException)) {
                throw e;
            }
            known = false;
        }
    }

    /** Why this deployment's changelogs, if it has any, are behind the batch topic. */
    public Optional<String> overtaken() {
        return generations.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .filter(topic -> !topic.equals(names.deployment()))
                .map(topic -> "application.id " + InternalNames.idOfDeployment(topic) + " has written the chains since "
                        + names.id() + " did");
    }

    /**
     * Refuses changelogs that another deployment has overtaken. It also refuses to begin the chains anew where batches
     * exist and no changelog does, unless another deployment is known to have written them: then {@code application.id}
     * was changed, which is how chains are restarted on purpose.
     */
    public void requireStateForBatches() {

        KafkaAdmin admin = deployment.admin();
        TopicNames topics = TopicNames.of(deployment.settings());
        Optional<String> overtaken = overtaken();
        if (admin.topics().stream().anyMatch(topic -> names.isInternalTopic(topic) && topic.endsWith("-changelog"))) {
            overtaken.ifPresent(what -> {
                throw new LostStateException(what);
            });
        } else {
            Stream.of(topics.batches(), topics.sealed())
                    .filter(admin.topics()::contains)
                    .filter(topic ->
                            admin.describe(List.of(topic)).values().stream().anyMatch(admin::wasWritten))
                    .findFirst()
                    .ifPresent(batches -> {
                        if (known && overtaken.isEmpty()) {
                            throw new LostStateException(
                                    "topic " + batches + " has batches, but " + names.id() + " has no changelogs");
                        }
                        LOG.warn(
                                "Topic {} has batches of another application.id. Every chain restarts, and every record is stamped"
                                        + " again; `ledgerstamp rebuild` before a first start would have gone on with them",
                                batches);
                    });
        }
    }

    /** The number that would make this deployment the last writer, unless it is that. */
    OptionalLong nextGeneration() {
        return generations.isEmpty() || overtaken().isPresent()
                ? OptionalLong.of(generations.values().stream().reduce(0L, Math::max) + 1)
                : OptionalLong.empty();
    }
}

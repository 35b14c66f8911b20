package io.ledgerstamp.app.kafka;

import io.ledgerstamp.app.config.AnchorSettings;
import io.ledgerstamp.app.config.LedgerSettings;
import io.ledgerstamp.app.config.PipelineSettings;
import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.config.TopicSettings;
import io.ledgerstamp.app.config.ValidatorSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.config.TopicConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates our topics, and checks those that exist. It throws what {@link KafkaClients#explain} gives. */
public final class Topics implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Topics.class);

    private final Settings settings;
    private final KafkaAdmin admin;
    private final TopicNames names;
    private final Consumer<String> advice;
    private final boolean dryRun;

    public Topics(Settings settings) {
        this(settings, LOG::warn, false);
    }

    private Topics(Settings settings, Consumer<String> advice, boolean dryRun) {
        this.settings = settings;
        this.names = TopicNames.of(settings);
        this.admin = new KafkaAdmin(settings, dryRun);
        this.advice = advice;
        this.dryRun = dryRun;
    }

    /** Fails where a start would, but changes nothing. What a start would warn of goes to the listener. */
    public static Topics dryRun(Settings settings, Consumer<String> advice) {
        return new Topics(settings, advice, true);
    }

    /** The topics that the application writes under these settings. */
    public List<String> outputs() {
        List<String> outputs = new ArrayList<>(List.of(names.batches(), names.stamps()));
        if (settings.get(LedgerSettings.ENABLED)) {
            outputs.addAll(List.of(names.transactions(), names.rejected(), names.keylets()));
        }
        if (AnchorSettings.uses(settings, AnchorSettings.Kind.RFC3161)) {
            outputs.addAll(List.of(names.sealed(), names.rounds()));
        }
        return outputs;
    }

    public KafkaAdmin admin() {
        return admin;
    }

    /** Makes the raw and state topics ready for a producer, and returns the settings with the limit for one. */
    public Settings ensureInputs() {
        int usual = TopicSettings.maxRecordBytes(settings);
        Settings fitted = TopicSettings.fittedTo(settings, Math.max(usual, chosenSize(List.of(names.raw()))));
        ensure(inputs(TopicSettings.maxRecordBytes(fitted)));
        return fitted;
    }

    /** Creates a topic for a user's events if it is missing, with one partition so that they keep their order. */
    public boolean ensureEvents(String topic) {
        return admin.describe(List.of(topic)).isEmpty()
                && !admin.create(List.of(newTopic(new TopicPlan(topic, OptionalInt.of(1), List.of()))))
                        .isEmpty();
    }

    public void ensureLedgers() {
        ensure(List.of(TopicPlan.documents(names.ledgers(), TopicSettings.maxRecordBytes(settings))
                .foundByTime()));
    }

    /** Makes the topic ready in which {@code ingest} keeps its cursors. */
    public void ensureIngestCursors() {
        ensure(List.of(TopicPlan.cursors(names.ingest())));
    }

    /**
     * Makes the application's inputs and outputs ready, except the event topics, which are not ours. Returns the
     * settings with the input limit that the outputs allow.
     */
    public Settings ensureAll() {
        List<String> outputs = outputs();
        boolean ledger = settings.get(LedgerSettings.ENABLED);
        int wanted = TopicSettings.maxRecordBytes(TopicSettings.fittedTo(settings, chosenSize(outputs)));
        List<TopicPlan> plans = new ArrayList<>(ledger ? inputs(wanted) : List.of());
        for (String name : outputs) {
            boolean evidence = name.equals(names.batches()) || name.equals(names.sealed());
            plans.add(
                    name.equals(names.rounds())
                            ? TopicPlan.compacted(name, wanted).foundByTime()
                            : evidence ? TopicPlan.compacted(name, wanted) : TopicPlan.sized(name, wanted));
        }
        Map<String, Long> tooSmall = ensure(plans);
        tooSmall.keySet().retainAll(outputs);
        long actual = tooSmall.values().stream().reduce((long) wanted, Math::min);
        Settings fitted = TopicSettings.fittedTo(settings, actual);
        int needed = TopicSettings.maxRecordBytes(fitted);
        tooSmall.forEach((topic, size) -> {
            if (size < needed) {
                throw new SettingException(
                        TopicSettings.MAX_INPUT_BYTES,
                        "topic %s has max.message.bytes=%d but needs %d; raise that, or lower this setting"
                                .formatted(topic, size, needed));
            }
        });
        if (needed < TopicSettings.maxRecordBytes(settings)) {
            advice.accept("%s is %d, as the output topics take no more"
                    .formatted(TopicSettings.MAX_INPUT_BYTES, TopicSettings.maxValueBytes(fitted)));
        }
        return ledger ? withLedgersStamped(fitted) : fitted;
    }

    @Override
    public void close() {
        admin.close();
    }

    /** Returns the {@code max.message.bytes} of the topics that keep a lower one than their plan has. */
    Map<String, Long> ensure(List<TopicPlan> plans) {
        Map<String, TopicDescription> existing =
                admin.describe(plans.stream().map(TopicPlan::name).toList());
        Set<String> created = admin.create(plans.stream()
                .filter(plan -> !existing.containsKey(plan.name()))
                .map(this::newTopic)
                .toList());
        Map<String, Long> tooSmall = new TreeMap<>();
        for (TopicPlan plan : plans) {
            if (!created.contains(plan.name())) {
                admin.configurations(List.of(plan.name()))
                        .values()
                        .forEach(config -> reconcile(plan, config, tooSmall));
            }
        }
        return tooSmall;
    }

    /** The ledgers topic is an event topic wherever ingest writes it. ACLs from before it existed stay enough without it. */
    private Settings withLedgersStamped(Settings given) {
        if (given.find(ValidatorSettings.LISTS).isPresent()) {
            ensureLedgers();
        }
        try {
            return admin.describe(List.of(names.ledgers())).isEmpty()
                    ? given
                    : given.with(
                            PipelineSettings.EVENT_TOPICS,
                            Stream.concat(given.get(PipelineSettings.EVENT_TOPICS).stream(), Stream.of(names.ledgers()))
                                    .collect(Collectors.joining(",")));
        } catch (SettingException denied) {
            return given;
        }
    }

    private List<TopicPlan> inputs(int maxRecordBytes) {
        return List.of(
                TopicPlan.documents(names.raw(), maxRecordBytes), TopicPlan.sized(names.state(), maxRecordBytes));
    }

    /** The least {@code max.message.bytes} that was set on one of the topics, or else the one for new topics. */
    private long chosenSize(List<String> topics) {
        return admin.configurations(topics).values().stream()
                .map(config -> config.get(TopicConfig.MAX_MESSAGE_BYTES_CONFIG))
                .filter(entry -> entry != null && isChosen(entry))
                .mapToLong(entry -> Long.parseLong(entry.value()))
                .min()
                .orElse(TopicSettings.maxRecordBytes(settings));
    }

    private NewTopic newTopic(TopicPlan plan) {
        return new NewTopic(
                        plan.name(),
                        Optional.of(plan.partitions().orElse(settings.get(TopicSettings.PARTITIONS))),
                        settings.find(TopicSettings.REPLICATION).map(Integer::shortValue))
                .configs(plan.needs().stream()
                        .collect(Collectors.toMap(TopicPlan.Need::property, TopicPlan.Need::value)));
    }

    /**
     * A client that came before us may have made the broker create the topic, with defaults that would drop evidence
     * after a week. Such defaults are replaced. A value that somebody set on the topic is theirs, and stays.
     */
    private void reconcile(TopicPlan plan, Config config, Map<String, Long> tooSmall) {
        for (TopicPlan.Need need : plan.needs()) {
            ConfigEntry entry = config.get(need.property());
            if (entry == null || entry.value() == null || need.suffices().test(entry.value())) {
                continue;
            }
            if (!isChosen(entry) && admin.trySet(plan.name(), need.property(), need.value())) {
                LOG.info(
                        "{} {}={} on topic {}",
                        dryRun ? "A start would set" : "Set",
                        need.property(),
                        need.value(),
                        plan.name());
                continue;
            }
            advice.accept("Topic %s has %s=%s; %s is advised"
                    .formatted(plan.name(), need.property(), entry.value(), need.value()));
            if (need.property().equals(TopicConfig.MAX_MESSAGE_BYTES_CONFIG)) {
                tooSmall.put(plan.name(), Long.valueOf(entry.value()));
            }
        }
    }

    private static boolean isChosen(ConfigEntry entry) {
        return entry.source() == ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG;
    }
}

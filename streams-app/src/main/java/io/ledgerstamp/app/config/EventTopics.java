package io.ledgerstamp.app.config;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The event topics that the settings ask to have stamped, by name or by pattern. */
public final class EventTopics {
    private final List<String> named;
    private final Optional<Pattern> pattern;
    private final TopicNames own;
    private final InternalNames internal;

    /** Throws {@link SettingException} if the settings about source topics contradict each other. */
    public EventTopics(Settings settings) {
        named = settings.get(PipelineSettings.EVENT_TOPICS).stream().distinct().toList();
        pattern = settings.find(PipelineSettings.EVENT_PATTERN);
        own = TopicNames.of(settings);
        internal = InternalNames.of(settings);
        boolean ledger = settings.get(LedgerSettings.ENABLED);
        if (!ledger && isEmpty()) {
            throw new SettingException(
                    PipelineSettings.EVENT_TOPICS,
                    "must be set while ledger.enabled is false, unless events.pattern is");
        }
        for (String topic : named) {
            if (List.of(own.stamps(), own.batches(), own.sealed(), own.rounds()).contains(topic)
                    || internal.isInternalTopic(topic)) {
                throw new SettingException(PipelineSettings.EVENT_TOPICS, "stamping " + topic + " would never end");
            }
            if (ledger && topic.equals(own.raw())) {
                throw new SettingException(PipelineSettings.EVENT_TOPICS, topic + " is the ledger pipeline's input");
            }
        }
        for (String topic : settings.get(PipelineSettings.BATCHES_ONLY_TOPICS)) {
            if (!includes(topic) && !(ledger && topic.equals(own.raw()))) {
                throw new SettingException(
                        PipelineSettings.BATCHES_ONLY_TOPICS,
                        topic + " is neither in events.topics nor " + own.raw()
                                + ", and does not match events.pattern");
            }
        }
    }

    public boolean isEmpty() {
        return named.isEmpty() && pattern.isEmpty();
    }

    /** Those that are awaited while they do not exist. */
    public List<String> named() {
        return named;
    }

    public boolean hasPattern() {
        return pattern.isPresent();
    }

    public boolean includes(String topic) {
        return named.contains(topic)
                || (pattern.filter(wanted -> wanted.matcher(topic).matches()).isPresent()
                        && !isOwn(topic, own, internal));
    }

    /** Whether the deployment itself reads or writes a topic of this name. */
    public static boolean isOwn(String topic, TopicNames own, InternalNames internal) {
        return own.all().contains(topic) || topic.equals(own.ingest()) || internal.isInternalTopic(topic);
    }
}

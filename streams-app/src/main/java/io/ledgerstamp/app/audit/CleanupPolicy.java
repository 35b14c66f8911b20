package io.ledgerstamp.app.audit;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_COMPACT;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_DELETE;
import static org.apache.kafka.common.config.TopicConfig.DELETE_RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;

import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.jspecify.annotations.Nullable;

/**
 * What the broker may have removed by itself. Each age is the least that a record must have for that, in milliseconds.
 */
record CleanupPolicy(long expiryAge, long compactionAge, long tombstoneAge, Clock clock) {
    private static final long NEVER = Long.MAX_VALUE;

    /** How far the broker's clock may be ahead of ours. */
    private static final long CLOCK_SKEW_MILLIS = Duration.ofMinutes(5).toMillis();

    /**
     * @param config the topic's; if it is not known, anything may have been removed
     * @param promisedRetention how long every record must stay, whatever the topic's settings say: its operator can change those at will, and switch compaction on
     */
    static CleanupPolicy of(Optional<Config> config, @Nullable Duration promisedRetention, Clock clock) {
        String policy = setting(config, CLEANUP_POLICY_CONFIG).orElse(CLEANUP_POLICY_COMPACT + CLEANUP_POLICY_DELETE);
        long expiryAge;
        if (promisedRetention != null) {
            expiryAge = promisedRetention.toMillis();
        } else if (!policy.contains(CLEANUP_POLICY_DELETE)) {
            expiryAge = NEVER;
        } else if (number(config, RETENTION_BYTES_CONFIG) >= 0) {
            expiryAge = 0;
        } else {
            long retention = number(config, RETENTION_MS_CONFIG);
            expiryAge = retention < 0 ? NEVER : retention;
        }
        long compactionAge =
                Math.max(number(config, MIN_COMPACTION_LAG_MS_CONFIG), promisedRetention == null ? 0 : expiryAge);
        return new CleanupPolicy(
                expiryAge,
                policy.contains(CLEANUP_POLICY_COMPACT) ? compactionAge : NEVER,
                number(config, DELETE_RETENTION_MS_CONFIG),
                clock);
    }

    boolean compacts() {
        return compactionAge != NEVER;
    }

    boolean mayExpire(long timestamp) {
        return hasAge(timestamp, expiryAge);
    }

    boolean mayCompact(long timestamp) {
        return hasAge(timestamp, compactionAge);
    }

    boolean mayDropTombstone(long timestamp) {
        return mayCompact(timestamp) && hasAge(timestamp, tombstoneAge);
    }

    private boolean hasAge(long timestamp, long age) {
        return age == 0 || (age != NEVER && clock.millis() + CLOCK_SKEW_MILLIS - Math.max(0, timestamp) >= age);
    }

    private static long number(Optional<Config> config, String name) {
        return setting(config, name).map(Long::parseLong).orElse(0L);
    }

    private static Optional<String> setting(Optional<Config> config, String name) {
        return config.map(all -> all.get(name)).map(ConfigEntry::value);
    }
}

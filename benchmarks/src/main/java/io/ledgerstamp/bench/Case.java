package io.ledgerstamp.bench;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** What is measured, in the order of a whole run. */
enum Case {
    BARE_VERIFY,
    VERDICT,
    STAMP,
    FULL,
    EVENTS,
    EVENTS_BOTH_ANCHORS,
    PEER_STAMP,
    PEER_EVENTS,
    STAMP_TWO_THREADS,
    STAMP_SLOW_GATEWAY,
    /** {@link #FULL}, fed at a steady rate instead of from a backlog. */
    LIVE,
    LIVE_100,
    IDLE,
    /** Of all that {@link #STAMP} has stamped. */
    AUDIT,
    EXPORT_ONE,
    AUDIT_TAIL,
    CHECK;

    /** The case whose settings it has. The two share a process, and so one warm-up. */
    Case host() {
        return switch (this) {
            case STAMP_SLOW_GATEWAY, AUDIT -> STAMP;
            case AUDIT_TAIL -> EXPORT_ONE;
            case LIVE, LIVE_100, IDLE -> FULL;
            default -> this;
        };
    }

    boolean isPeer() {
        return this == PEER_STAMP || this == PEER_EVENTS;
    }

    boolean readsEvents() {
        return this == EVENTS || this == EVENTS_BOTH_ANCHORS || this == PEER_EVENTS || this == EXPORT_ONE;
    }

    boolean hasAllOutputs() {
        return this == FULL;
    }

    String inputTopic() {
        return this + (readsEvents() ? ".orders" : ".raw");
    }

    /** Where it departs from the defaults. */
    Map<String, String> settings() {
        Map<String, String> settings = new HashMap<>(Map.of("topic.prefix", toString(), "http.port", "0"));
        if (readsEvents()) {
            settings.putAll(Map.of("ledger.enabled", "false", "events.topics", inputTopic()));
        } else if (!hasAllOutputs()) {
            settings.putAll(Map.of("index.enabled", "false", "analytics.enabled", "false"));
        }
        if (this == EVENTS_BOTH_ANCHORS) {
            settings.put("anchors", "ksi,rfc3161");
        }
        if (this == EXPORT_ONE) {
            // A long history has many batches.
            settings.put("batch.max.records", "255");
        }
        if (this == STAMP_TWO_THREADS) {
            settings.put("kafka.num.stream.threads", "2");
        }
        return settings;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

package io.ledgerstamp.app.http;

import org.jspecify.annotations.Nullable;

/**
 * The answer to a probe.
 *
 * @param reason why it is down, or null if it is up. Probes need no token, so this must hold nothing private
 */
public record Health(@Nullable String reason) {
    public static Health up() {
        return new Health(null);
    }

    public static Health down(String reason) {
        return new Health(reason);
    }

    public boolean isUp() {
        return reason == null;
    }
}

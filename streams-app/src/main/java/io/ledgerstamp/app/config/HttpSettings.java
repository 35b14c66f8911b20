package io.ledgerstamp.app.config;

/** The HTTP server. */
public final class HttpSettings {
    private HttpSettings() {}
}

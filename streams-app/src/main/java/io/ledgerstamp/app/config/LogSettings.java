package io.ledgerstamp.app.config;

/** What is logged, and in which form. */
public final class LogSettings {
    private LogSettings() {}
}

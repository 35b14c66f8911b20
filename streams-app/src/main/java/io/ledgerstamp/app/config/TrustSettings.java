package io.ledgerstamp.app.config;

/** What KSI signatures are verified against. */
public final class TrustSettings {
    private TrustSettings() {}
}

package io.ledgerstamp.app.config;

/** How to reach the KSI gateways. */
public final class KsiSettings {
    private KsiSettings() {}
}

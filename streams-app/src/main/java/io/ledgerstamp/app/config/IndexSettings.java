package io.ledgerstamp.app.config;

/** The keylet index. */
public final class IndexSettings {
    private IndexSettings() {}
}

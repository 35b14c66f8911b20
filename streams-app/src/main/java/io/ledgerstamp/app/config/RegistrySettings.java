package io.ledgerstamp.app.config;

import java.net.URI;
import java.util.List;

/** How to reach the schema registry. */
public final class RegistrySettings {
    public static final Setting<List<URI>> URL = Setting.optional(
            "schema.registry.url",
            Parsers.list(Parsers.url("http", "https")),
            "The registry's addresses, separated by commas.");
    public static final Setting<Boolean> AUTO_REGISTER = Setting.of(
            "auto.register.schemas",
            Parsers::bool,
            "true",
            "Register our schemas. If false they are only looked up, and must have been registered by hand.");

    private RegistrySettings() {}
}

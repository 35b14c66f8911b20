package io.ledgerstamp.app.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Pattern;

/** The HTTP server. */
public final class HttpSettings {
    public static final Setting<String> HOST = Setting.of(
            "http.host",
            HttpSettings::host,
            "127.0.0.1",
            "The address to listen on. Any but a loopback address needs `http.token` or `http.allow.anonymous`.");
    public static final Setting<Integer> PORT =
            Setting.of("http.port", Parsers.integer(0, 65_535), "8080", "The port to listen on; 0 takes a free one.");
    public static final Setting<String> ADVERTISED_HOST = Setting.optional(
            "http.advertised.host",
            HttpSettings::host,
            "The name or address at which other instances reach this one. Unset: `http.host`, or this machine's"
                    + " address if that is a wildcard.");
    public static final Setting<String> TOKEN = Setting.secret(
            "http.token",
            HttpSettings::token,
            "The bearer token that every request but the probes must carry; the same on all instances.");
    public static final Setting<Boolean> ALLOW_ANONYMOUS = Setting.of(
            "http.allow.anonymous",
            Parsers::bool,
            "false",
            "Whether to listen beyond loopback without a token, for when something else guards the port.");
    public static final Setting<Path> TLS_CERTIFICATE = Setting.optional(
            "http.tls.certificate",
            Parsers::path,
            "A PEM file with this instance's certificate and its chain. It switches the port, and forwarding, to TLS.");
    public static final Setting<Path> TLS_KEY = Setting.optional(
            "http.tls.key", Parsers::path, "A PEM file with the certificate's private key, not encrypted.");
    public static final Setting<Path> TLS_TRUST = Setting.optional(
            "http.tls.trust",
            Parsers::path,
            "A PEM file with the certificates that other instances are checked against. Unset: those in"
                    + " `http.tls.certificate`.");
    public static final Setting<Duration> TIMEOUT = Setting.of(
            "http.timeout",
            Parsers.duration("100ms", "5m"),
            "5s",
            "How long a request may take, forwarding included, before it is answered with 503.");

    public static final Setting<Pattern> VALUE_TOPICS = Setting.optional(
            "console.values.pattern",
            Parsers::pattern,
            "A Java regular expression. The console shows the keys and values of the event topics whose whole name matches it, to anybody who can open the console. Unset: of none.");

    private HttpSettings() {}

    private static String host(String value) {
        if (!value.matches("[A-Za-z0-9.-]{1,253}|\\[?[0-9A-Fa-f.]*:[0-9A-Fa-f.]*:[0-9A-Fa-f:.]*]?")) {
            throw new IllegalArgumentException("expected a host name or an IP address, without a port");
        }
        return value.replace("[", "").replace("]", "");
    }

    private static String token(String value) {
        if (!value.matches("[!-~]{1,1024}")) {
            throw new IllegalArgumentException("expected up to 1024 printable ASCII characters without spaces");
        }
        return value;
    }
}

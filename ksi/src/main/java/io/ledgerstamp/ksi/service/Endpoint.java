package io.ledgerstamp.ksi.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;

/** A gateway's address, and the login to use there. No method, message or log line shows the key. */
public final class Endpoint {
    private static final int MAX_PORT = 65_535;
    private static final int MAX_USER_LENGTH = 255;

    private final URI address;
    private final String name;
    private final String user;
    private final byte[] key;

    private Endpoint(URI url, String user, byte[] key) {
        if (user.isEmpty() || user.length() > MAX_USER_LENGTH || user.indexOf('\0') >= 0) {
            throw new IllegalArgumentException("the user must be 1 to " + MAX_USER_LENGTH + " characters of text");
        }
        if (key.length == 0) {
            throw new IllegalArgumentException("the key must not be empty");
        }
        String scheme = transportScheme(url);
        String place = "://" + url.getHost() + (url.getPort() < 0 ? "" : ":" + url.getPort()) + url.getRawPath();
        this.name = scheme + place;
        this.address = URI.create(name + (url.getRawQuery() == null ? "" : "?" + url.getRawQuery()));
        this.user = user;
        this.key = key.clone();
    }

    /**
     * An endpoint whose key is text, as Guardtime issues it.
     *
     * @param url {@code ksi+tcp://host:port}, or an {@code http}, {@code https}, {@code ksi}, {@code ksi+http} or
     *     {@code ksi+https} URL. A {@code user:key@} in it takes the place of the other two arguments.
     * @throws IllegalArgumentException with a message that does not repeat the URL, as that may hold a key
     */
    public static Endpoint of(String url, String user, String key) {
        return of(url, user, key.getBytes(UTF_8));
    }

    /** As {@link #of(String, String, String)}, for a binary key. */
    public static Endpoint of(String url, String user, byte[] key) {
        URI parsed = parse(url);
        String login = parsed.getUserInfo();
        if (login == null) {
            return new Endpoint(parsed, user, key);
        }
        int colon = login.indexOf(':');
        if (colon < 0) {
            throw new IllegalArgumentException("a login inside the URL must have the form user:key@");
        }
        return new Endpoint(
                parsed, login.substring(0, colon), login.substring(colon + 1).getBytes(UTF_8));
    }

    /** An endpoint from a URL that holds its login, such as {@code ksi+tcp://user:key@host:3332}. */
    public static Endpoint of(String url) {
        if (parse(url).getUserInfo() == null) {
            throw new IllegalArgumentException("the URL holds no user:key@");
        }
        return of(url, "", "");
    }

    private static URI parse(String url) {
        URI parsed;
        try {
            parsed = new URI(url.strip());
        } catch (URISyntaxException e) {
            // Not kept as the cause: its message quotes the URL.
            throw new IllegalArgumentException("not a URL: " + e.getReason() + " at character " + (e.getIndex() + 1));
        }
        if (parsed.getScheme() == null || parsed.getHost() == null) {
            throw new IllegalArgumentException("expected a URL such as ksi+tcp://host:3332 or https://host/path");
        }
        if (parsed.getPort() == 0 || parsed.getPort() > MAX_PORT) {
            throw new IllegalArgumentException("the port must be from 1 to " + MAX_PORT);
        }
        return parsed;
    }

    private static String transportScheme(URI url) {
        return switch (url.getScheme().toLowerCase(Locale.ROOT)) {
            case "ksi+tcp" -> {
                if (url.getPort() < 0) {
                    throw new IllegalArgumentException("a ksi+tcp URL needs a port");
                }
                yield "ksi+tcp";
            }
            case "http", "ksi", "ksi+http" -> "http";
            case "https", "ksi+https" -> "https";
            default ->
                throw new IllegalArgumentException(
                        "the URL's scheme must be ksi+tcp, http, https, ksi, ksi+http or ksi+https");
        };
    }

    /** The URL without login and query: safe to show. */
    public String name() {
        return name;
    }

    /** The login id, which the protocol sends in the clear. */
    public String user() {
        return user;
    }

    URI address() {
        return address;
    }

    boolean isTcp() {
        return address.getScheme().equals("ksi+tcp");
    }

    byte[] key() {
        return key.clone();
    }

    @Override
    public String toString() {
        return name;
    }
}

package io.ledgerstamp.app.anchor.rfc3161;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ledgerstamp.app.config.AnchorSettings;
import io.ledgerstamp.app.config.KsiSettings;
import io.ledgerstamp.app.config.PemFiles;
import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.evidence.internal.timestamp.AuthorityTrust;
import io.ledgerstamp.evidence.internal.timestamp.TimeStampVerdict;
import io.ledgerstamp.internal.TlsTrust;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The authorities that the settings name. Making it checks those settings, and calls nobody. */
public final class Authorities {
    private final List<Authority> all = new ArrayList<>();

    public Authorities(Settings settings) {
        List<URI> urls = settings.get(AnchorSettings.URLS);
        settings.get(AnchorSettings.TRUST_FILE);
        AuthorityTrust trust = AnchorSettings.trust(settings);
        Optional<String> login =
                settings.find(AnchorSettings.USER).map(user -> user + ":" + settings.get(AnchorSettings.PASSWORD));
        if (login.isPresent() && urls.size() > 1) {
            throw new SettingException(
                    AnchorSettings.USER, "would go to every authority; with several, put each login into its URL");
        }
        HttpClient client = client(settings);
        for (URI url : urls) {
            String address = url.getScheme() + "://" + url.getHost() + (url.getPort() < 0 ? "" : ":" + url.getPort())
                    + url.getRawPath();
            HttpRequest.Builder request = HttpRequest.newBuilder(
                    URI.create(address + (url.getRawQuery() == null ? "" : "?" + url.getRawQuery())));
            Optional.ofNullable(url.getUserInfo())
                    .or(() -> login)
                    .ifPresent(text -> request.header("Authorization", basic(text)));
            settings.find(KsiSettings.PROXY_URL)
                    .flatMap(proxy -> settings.find(KsiSettings.PROXY_USER))
                    .ifPresent(user -> request.header(
                            "Proxy-Authorization", basic(user + ":" + settings.get(KsiSettings.PROXY_PASSWORD))));
            boolean taken = all.stream().anyMatch(other -> other.status().url().equals(address));
            all.add(new Authority(
                    taken ? address + "#" + (all.size() + 1) : address, client, request, trust, settings));
        }
    }

    List<AuthorityStatus> status() {
        return all.stream().map(Authority::status).toList();
    }

    /** Asks each for a token over the hash. Gives how each has fared, with its token if there is one. */
    public Map<AuthorityStatus, Optional<TimeStampVerdict>> tryAll(byte[] hash) {
        List<CompletableFuture<Optional<TimeStampVerdict>>> calls =
                all.stream().map(authority -> authority.stamp(hash)).toList();
        Map<AuthorityStatus, Optional<TimeStampVerdict>> tokens = new LinkedHashMap<>();
        for (int i = 0; i < all.size(); i++) {
            Optional<TimeStampVerdict> token = calls.get(i).join();
            tokens.put(all.get(i).status(), token);
        }
        return tokens;
    }

    /** Those that may be called now. */
    List<Authority> ready() {
        return all.stream().filter(authority -> !authority.isResting()).toList();
    }

    /** The most bytes that the tokens of one round take. */
    int maxTokenBytes() {
        return all.size() * Authority.MAX_REPLY_BYTES;
    }

    private static HttpClient client(Settings settings) {
        HttpClient.Builder client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1);
        settings.find(KsiSettings.PROXY_URL)
                .ifPresent(proxy -> client.proxy(
                        ProxySelector.of(InetSocketAddress.createUnresolved(proxy.getHost(), proxy.getPort()))));
        boolean identified = settings.find(AnchorSettings.TLS_CERTIFICATE)
                .or(() -> settings.find(AnchorSettings.TLS_KEY))
                .isPresent();
        try {
            List<X509Certificate> servers = new ArrayList<>(TlsTrust.runtimeAuthorities());
            settings.find(AnchorSettings.TLS_CA)
                    .ifPresent(file -> servers.addAll(PemFiles.certificates(AnchorSettings.TLS_CA, file)));
            return client.sslContext(TlsTrust.context(
                            identified
                                    ? PemFiles.identity(
                                            settings, AnchorSettings.TLS_CERTIFICATE, AnchorSettings.TLS_KEY)
                                    : null,
                            servers))
                    .build();
        } catch (GeneralSecurityException | IOException e) {
            throw new SettingException(
                    AnchorSettings.TLS_CERTIFICATE, "cannot be used with its key: " + e.getMessage());
        }
    }

    private static String basic(String login) {
        return "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8));
    }
}

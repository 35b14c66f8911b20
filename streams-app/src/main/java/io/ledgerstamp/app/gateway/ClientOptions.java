package io.ledgerstamp.app.gateway;

import io.ledgerstamp.app.config.KsiSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.trust.TlsAuthorities;
import io.ledgerstamp.ksi.service.HttpProxy;
import io.ledgerstamp.ksi.service.ServiceOptions;
import java.net.URI;

/** The KSI client's options, from the settings. */
final class ClientOptions {
    private ClientOptions() {}

    static ServiceOptions.Builder of(Settings settings, Role role) {
        ServiceOptions.Builder options = ServiceOptions.builder()
                .connectTimeout(settings.get(KsiSettings.CONNECT_TIMEOUT))
                .sendTimeout(settings.get(KsiSettings.SEND_TIMEOUT))
                .receiveTimeout(settings.get(KsiSettings.RECEIVE_TIMEOUT))
                .requestCacheSize(settings.get(KsiSettings.REQUEST_CACHE_SIZE))
                .maxRequestsPerRound(settings.get(role.maxRequests()))
                .hmacAlgorithm(settings.get(KsiSettings.HMAC_ALGORITHM));
        settings.find(KsiSettings.PROXY_URL).map(url -> proxy(settings, url)).ifPresent(options::proxy);
        settings.find(KsiSettings.TLS_CA).map(TlsAuthorities::only).ifPresent(options::sslContext);
        return options;
    }

    private static HttpProxy proxy(Settings settings, URI url) {
        HttpProxy proxy = HttpProxy.at(url.getHost(), url.getPort());
        return settings.find(KsiSettings.PROXY_USER)
                .map(user -> proxy.withLogin(user, settings.get(KsiSettings.PROXY_PASSWORD)))
                .orElse(proxy);
    }
}

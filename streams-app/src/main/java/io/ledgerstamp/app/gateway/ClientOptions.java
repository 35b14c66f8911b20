package io.ledgerstamp.app.gateway;

import io.ledgerstamp.app.config.KsiSettings;
import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.trust.CertificateFile;
import io.ledgerstamp.ksi.service.HttpProxy;
import io.ledgerstamp.ksi.service.ServiceOptions;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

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
        settings.find(KsiSettings.TLS_CA).map(ClientOptions::trusting).ifPresent(options::sslContext);
        return options;
    }

    private static HttpProxy proxy(Settings settings, URI url) {
        HttpProxy proxy = HttpProxy.at(url.getHost(), url.getPort());
        return settings.find(KsiSettings.PROXY_USER)
                .map(user -> proxy.withLogin(user, settings.get(KsiSettings.PROXY_PASSWORD)))
                .orElse(proxy);
    }

    private static SSLContext trusting(Path authorities) {
        try {
            KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
            store.load(null, null);
            for (Certificate authority : CertificateFile.read(authorities)) {
                store.setCertificateEntry("authority-" + store.size(), authority);
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(store);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context;
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw new SettingException(KsiSettings.TLS_CA + ": " + e.getMessage(), e);
        }
    }
}

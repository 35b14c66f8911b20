package io.ledgerstamp.app.trust;

import io.ledgerstamp.app.config.KsiSettings;
import io.ledgerstamp.app.config.SettingException;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** TLS under the authorities in the file of {@link KsiSettings#TLS_CA}. */
public final class TlsAuthorities {
    private TlsAuthorities() {}

    /** Trusts them in place of the Java runtime's. */
    public static SSLContext only(Path file) {
        return trusting(file, false);
    }

    static SSLContext besideTheRuntimes(Path file) {
        return trusting(file, true);
    }

    private static SSLContext trusting(Path file, boolean withRuntimes) {
        try {
            List<X509Certificate> authorities = new ArrayList<>(CertificateFile.read(file));
            if (withRuntimes) {
                for (TrustManager manager : managers(null)) {
                    if (manager instanceof X509TrustManager x509) {
                        authorities.addAll(List.of(x509.getAcceptedIssuers()));
                    }
                }
            }
            KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
            store.load(null, null);
            for (X509Certificate authority : authorities) {
                store.setCertificateEntry("authority-" + store.size(), authority);
            }
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, managers(store), null);
            return context;
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw new SettingException(KsiSettings.TLS_CA + ": " + e.getMessage(), e);
        }
    }

    /** Null stands for the Java runtime's trust store. */
    private static TrustManager[] managers(@Nullable KeyStore store) throws GeneralSecurityException {
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(store);
        return factory.getTrustManagers();
    }
}

package io.ledgerstamp.app.http;

import io.ledgerstamp.app.config.HttpSettings;
import io.ledgerstamp.app.config.PemFiles;
import io.ledgerstamp.app.config.Setting;
import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.internal.TlsTrust;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLContext;

/** Makes the one TLS context with which an instance both serves and forwards, from PEM files. */
final class Tls {

    private Tls() {}

    /** Empty if TLS is off. */
    static Optional<SSLContext> context(Settings settings) {
        return context(settings, true);
    }

    /** For a command that asks an instance, and so needs no key. */
    static Optional<SSLContext> clientContext(Settings settings) {
        return context(settings, false);
    }

    private static Optional<SSLContext> context(Settings settings, boolean serving) {
        if (List.of(HttpSettings.TLS_CERTIFICATE, HttpSettings.TLS_KEY, HttpSettings.TLS_TRUST).stream()
                .allMatch(setting -> settings.find(setting).isEmpty())) {
            return Optional.empty();
        }
        try {
            Setting<Path> trusted = settings.find(HttpSettings.TLS_TRUST).isPresent()
                    ? HttpSettings.TLS_TRUST
                    : HttpSettings.TLS_CERTIFICATE;
            return Optional.of(TlsTrust.context(
                    serving ? PemFiles.identity(settings, HttpSettings.TLS_CERTIFICATE, HttpSettings.TLS_KEY) : null,
                    PemFiles.certificates(trusted, settings.get(trusted))));
        } catch (GeneralSecurityException | IOException e) {
            throw new SettingException(HttpSettings.TLS_CERTIFICATE, "cannot be used with its key: " + e.getMessage());
        }
    }
}

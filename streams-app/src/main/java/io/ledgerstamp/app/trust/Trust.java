package io.ledgerstamp.app.trust;

import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TrustSettings;
import io.ledgerstamp.ksi.PublicationsFileSource;
import io.ledgerstamp.ksi.PublicationsTrust;
import io.ledgerstamp.ksi.SubjectConstraint;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Makes trust material from the settings. It reads certificates from disk, and fetches nothing. */
public final class Trust {
    private Trust() {}

    /**
     * The source of the publications file, if one is configured. Each call makes a new cache, so keep the result.
     *
     * @throws SettingException if a certificate cannot be read, or the settings are incomplete
     */
    public static Optional<PublicationsFileSource> publications(Settings settings) {
        List<Path> certificates = settings.find(TrustSettings.TRUST_CERT).orElse(List.of());
        List<SubjectConstraint> constraints =
                settings.find(TrustSettings.CONSTRAINT).orElse(List.of());
        if (settings.find(TrustSettings.PUBLICATIONS_URL).isEmpty()) {
            if (certificates.isEmpty() && constraints.isEmpty()) {
                return Optional.empty();
            }
            // Whoever names a publisher expects signatures to be held against it.
            throw new SettingException(
                    TrustSettings.PUBLICATIONS_URL, "must be set, since a trust certificate or constraint is");
        }
        if (certificates.isEmpty() && constraints.isEmpty()) {
            throw new SettingException(
                    TrustSettings.CONSTRAINT,
                    "must be set, or else " + TrustSettings.TRUST_CERT + ", to say who signs the publications file");
        }
        PublicationsTrust publisher;
        try {
            publisher = publisher(certificates, constraints);
        } catch (IllegalArgumentException e) {
            throw new SettingException(TrustSettings.TRUST_CERT + ": " + e.getMessage(), e);
        }
        return Optional.of(publications(settings, settings.get(TrustSettings.PUBLICATIONS_URL), publisher));
    }

    /** The source of the file at this location, which is cached and downloaded as the settings say. */
    public static PublicationsFileSource publications(Settings settings, URI location, PublicationsTrust publisher) {
        var source = new PublicationsFileSource(location, publisher, settings.get(TrustSettings.REFRESH));
        return "file".equalsIgnoreCase(location.getScheme()) ? source : source.through(new PublicationsRoute(settings));
    }

    /**
     * Who may sign the publications file. With no certificate files, the Java runtime's trust store stands in.
     *
     * @throws IllegalArgumentException naming a file that holds no certificate
     */
    public static PublicationsTrust publisher(List<Path> certificateFiles, List<SubjectConstraint> constraints) {
        if (certificateFiles.isEmpty()) {
            return PublicationsTrust.ofDefaultTrustStore(constraints);
        }
        return PublicationsTrust.of(
                certificateFiles.stream()
                        .flatMap(file -> CertificateFile.read(file).stream())
                        .toList(),
                constraints);
    }
}

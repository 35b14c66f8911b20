package io.ledgerstamp.sandbox.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ledgerstamp.ksi.HashAlgorithm;
import io.ledgerstamp.ksi.Imprint;
import io.ledgerstamp.ksi.PublicationsFile;
import io.ledgerstamp.ksi.PublicationsTrust;
import io.ledgerstamp.ksi.SubjectConstraint;
import io.ledgerstamp.ksi.service.Endpoint;
import io.ledgerstamp.ksi.service.ServiceException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

final class Fixtures {
    enum Transport {
        TCP,
        HTTP;

        List<Endpoint> to(SandboxGateway gateway) {
            return List.of(
                    Endpoint.of(this == TCP ? gateway.tcpUrl() : gateway.httpUrl(), gateway.user(), gateway.key()));
        }
    }

    private Fixtures() {}

    static GatewayOptions quick() {
        return GatewayOptions.defaults().clock(TestClock.fast()).publicationInterval(Duration.ZERO);
    }

    static ConditionFactory await() {
        return Awaitility.await().pollInterval(Duration.ofMillis(10)).atMost(Duration.ofSeconds(30));
    }

    static Imprint hash(Object text) {
        return HashAlgorithm.SHA_256.hash(text.toString().getBytes(UTF_8));
    }

    static ServiceException failure(CompletableFuture<?> request) {
        return request.handle((answer, failure) -> ServiceException.of(failure)).join();
    }

    static X509Certificate anchor(SandboxGateway gateway) throws IOException, GeneralSecurityException {
        try (InputStream in = Files.newInputStream(gateway.trustCertificate())) {
            return (X509Certificate) CertificateFactory.getInstance("X.509").generateCertificate(in);
        }
    }

    static KeyStore trustStore(X509Certificate anchor) throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        store.setCertificateEntry("anchor", anchor);
        return store;
    }

    static PublicationsTrust trust(SandboxGateway gateway) throws IOException, GeneralSecurityException {
        return PublicationsTrust.of(
                List.of(anchor(gateway)), List.of(SubjectConstraint.email(SandboxGateway.PUBLISHER_EMAIL)));
    }

    static PublicationsFile publications(SandboxGateway gateway) throws IOException, GeneralSecurityException {
        return PublicationsFile.parse(gateway.publicationsFile(), trust(gateway));
    }
}

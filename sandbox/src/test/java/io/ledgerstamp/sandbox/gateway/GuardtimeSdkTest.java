package io.ledgerstamp.sandbox.gateway;

import static io.ledgerstamp.sandbox.gateway.Fixtures.hash;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.guardtime.ksi.KSI;
import com.guardtime.ksi.KSIBuilder;
import com.guardtime.ksi.hashing.DataHash;
import com.guardtime.ksi.pdu.PduVersion;
import com.guardtime.ksi.publication.PublicationData;
import com.guardtime.ksi.service.client.KSIServiceCredentials;
import com.guardtime.ksi.service.client.http.HttpClientSettings;
import com.guardtime.ksi.service.http.simple.SimpleHttpClient;
import com.guardtime.ksi.service.tcp.TCPClient;
import com.guardtime.ksi.service.tcp.TCPClientSettings;
import com.guardtime.ksi.trust.X509CertificateSubjectRdnSelector;
import com.guardtime.ksi.unisignature.KSISignature;
import com.guardtime.ksi.unisignature.verifier.policies.ContextAwarePolicy;
import com.guardtime.ksi.unisignature.verifier.policies.ContextAwarePolicyAdapter;
import io.ledgerstamp.ksi.Imprint;
import io.ledgerstamp.ksi.KsiSignature;
import io.ledgerstamp.ksi.LeafSignatures;
import io.ledgerstamp.ksi.LocalTree;
import io.ledgerstamp.ksi.PublicationRecord;
import io.ledgerstamp.ksi.service.ExtendingService;
import io.ledgerstamp.ksi.service.ServiceOptions;
import io.ledgerstamp.ksi.service.SigningService;
import io.ledgerstamp.sandbox.gateway.Fixtures.Transport;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Guardtime's own SDK as the gateway's client, and as the judge of what our client gets from it. */
class GuardtimeSdkTest {
    private final GatewayOptions options = Fixtures.quick().credentials("auditor", "s3cret");

    @TempDir
    Path directory;

    private SandboxGateway gateway;

    @BeforeEach
    void start() throws Exception {
        gateway = SandboxGateway.start(directory, options);
    }

    @AfterEach
    void stop() {
        gateway.close();
    }

    @ParameterizedTest
    @EnumSource
    void theSdkSignsAndExtends(Transport transport) throws Exception {
        Imprint document = hash("document");
        try (KSI sdk = sdk(transport, gateway.key())) {
            KSISignature plain = sdk.sign(new DataHash(document.toBytes()));
            KSISignature atLevel = sdk.sign(new DataHash(document.toBytes()), 5);
            PublicationRecord publication = gateway.publish();

            for (KSISignature signature : List.of(plain, atLevel)) {
                assertValid(sdk, signature, document, ContextAwarePolicyAdapter.createKeyPolicy(sdk));
                assertValid(sdk, signature, document, ContextAwarePolicyAdapter.createCalendarPolicy(sdk));
                assertPublished(sdk, sdk.extend(signature), document, publication);
            }
            assertThat(plain.getAggregationHashChainIdentity())
                    .extracting(identity -> identity.getDecodedClientId())
                    .containsExactly(SandboxGateway.IDENTITY, "auditor");
            assertThat(sdk.getSigningService()
                            .getAggregationConfiguration()
                            .getResult()
                            .getMaximumLevel())
                    .isEqualTo(20);
            // The SDK's TCP client cannot send an extender's configuration request.
            if (transport == Transport.HTTP) {
                assertThat(sdk.getExtendingService()
                                .getExtendingConfiguration()
                                .getResult()
                                .getCalendarLastTime())
                        .isAfter(plain.getAggregationTime());
            }
        }
    }

    @Test
    void theSdkUnderstandsRefusals() throws Exception {
        DataHash document = new DataHash(hash("document").toBytes());
        try (KSI stranger = sdk(Transport.HTTP, "wrong");
                KSI sdk = sdk(Transport.HTTP, gateway.key())) {
            gateway.setLimits(4, 10);

            assertThatThrownBy(() -> stranger.sign(document)).hasMessageContaining("could not be authenticated");
            assertThatThrownBy(() -> sdk.sign(document, 5)).hasMessageContaining("the level limit is 4");
        }
    }

    @Test
    void theSdkAcceptsTheLeavesOfBatchesOfDifferentLevels() throws Exception {
        List<LocalTree> trees = IntStream.of(1, 2, 3, 1025)
                .mapToObj(size -> LocalTree.of(
                        IntStream.range(0, size)
                                .mapToObj(i -> hash(size + "/" + i))
                                .toList(),
                        hash(size).digest()))
                .toList();
        try (var signing = SigningService.open(List.of(gateway.endpoint()), ServiceOptions.defaults());
                KSI sdk = sdk(Transport.HTTP, gateway.key())) {
            var roots = trees.stream()
                    .map(tree -> signing.sign(tree.root(), tree.level()))
                    .toList();
            var publications = sdk.getPublicationsFile();
            ContextAwarePolicy byKey = ContextAwarePolicyAdapter.createKeyPolicy(() -> publications);

            for (int t = 0; t < trees.size(); t++) {
                LeafSignatures leaves = trees.get(t).signatures(roots.get(t).join());
                // The SDK needs milliseconds for each leaf, so the large tree is sampled, from its first to its last.
                int size = trees.get(t).size();
                for (int i = 0; i < size; i += Math.max(1, size / 8)) {
                    assertValid(sdk, sdk.read(leaves.encoded(i)), trees.get(t).leaf(i), byKey);
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aSignatureFromBeforeARestartExtendsAfterIt(Transport transport) throws Exception {
        Imprint document = hash("document");
        KsiSignature signature;
        try (var signing = SigningService.open(transport.to(gateway), ServiceOptions.defaults())) {
            signature = signing.sign(document, 3).join();
        }
        gateway.close();
        gateway = SandboxGateway.start(directory, options);
        PublicationRecord publication = gateway.publish();

        try (var extending = ExtendingService.open(transport.to(gateway), ServiceOptions.defaults());
                KSI sdk = sdk(transport, gateway.key())) {
            KsiSignature extended = extending.extend(signature, publication).join();
            KSISignature old = sdk.read(signature.toBytes());
            KSISignature atHead =
                    sdk.read(signature.extendToHead(extending).join().toBytes());

            assertPublished(sdk, sdk.read(extended.toBytes()), document, publication);
            assertValid(sdk, old, document, ContextAwarePolicyAdapter.createKeyPolicy(sdk));
            assertValid(sdk, old, document, ContextAwarePolicyAdapter.createPublicationsFilePolicy(sdk, sdk));
            assertValid(sdk, atHead, document, ContextAwarePolicyAdapter.createCalendarPolicy(sdk));
        }
    }

    private static void assertPublished(KSI sdk, KSISignature extended, Imprint document, PublicationRecord publication)
            throws Exception {
        var printed = new PublicationData(publication.publishedData().toPublicationString());
        assertThat(extended.isExtended()).isTrue();
        assertValid(sdk, extended, document, ContextAwarePolicyAdapter.createPublicationsFilePolicy(sdk));
        assertValid(sdk, extended, document, ContextAwarePolicyAdapter.createUserProvidedPublicationPolicy(printed));
        assertValid(sdk, extended, document, ContextAwarePolicyAdapter.createCalendarPolicy(sdk));
    }

    private static void assertValid(KSI sdk, KSISignature signature, Imprint document, ContextAwarePolicy policy)
            throws Exception {
        var result = sdk.verify(signature, new DataHash(document.toBytes()), policy);
        assertThat(result.isOk())
                .as("%s: %s", policy.getName(), result.getErrorCode())
                .isTrue();
    }

    private KSI sdk(Transport transport, String key) throws Exception {
        var login = new KSIServiceCredentials(gateway.user(), key);
        var http = new SimpleHttpClient(new HttpClientSettings(
                gateway.httpUrl(), gateway.httpUrl(), gateway.publicationsUrl(), login, PduVersion.V2));
        KSIBuilder builder = new KSIBuilder()
                .setKsiProtocolPublicationsFileClient(http)
                .setPublicationsFilePkiTrustStore(Fixtures.trustStore(Fixtures.anchor(gateway)))
                .setPublicationsFileTrustedCertSelector(
                        new X509CertificateSubjectRdnSelector("E=" + SandboxGateway.PUBLISHER_EMAIL));
        if (transport == Transport.HTTP) {
            return builder.setKsiProtocolSignerClient(http)
                    .setKsiProtocolExtenderClient(http)
                    .build();
        }
        var settings = new TCPClientSettings(gateway.tcpUrl(), 10, login, PduVersion.V2);
        var tcp = new TCPClient(settings, settings);
        return builder.setKsiProtocolSignerClient(tcp)
                .setKsiProtocolExtenderClient(tcp)
                .build();
    }
}

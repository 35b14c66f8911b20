package io.ledgerstamp.app.anchor.rfc3161;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import io.ledgerstamp.app.config.AnchorSettings;
import io.ledgerstamp.app.config.PemFiles;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.evidence.internal.batch.Sha256;
import io.ledgerstamp.evidence.internal.timestamp.TimeStampVerdict;
import io.ledgerstamp.internal.Hex;
import io.ledgerstamp.internal.TlsTrust;
import io.ledgerstamp.testing.Openssl;
import io.ledgerstamp.testing.OpensslAuthority;
import io.ledgerstamp.testing.TestCertificate;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import org.bouncycastle.asn1.ASN1Boolean;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.tsp.MessageImprint;
import org.bouncycastle.asn1.tsp.TimeStampReq;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AuthorityTest {
    private static final byte[] HASH = Sha256.of(new byte[1]);

    @TempDir
    static Path folder;

    private static OpensslAuthority openssl;

    private final Map<String, String> values = new HashMap<>(Map.of(
            "rfc3161.urls", openssl.url(), "rfc3161.trust.file", openssl.root().toString()));

    @BeforeAll
    static void start() throws IOException {
        openssl = new OpensslAuthority(folder);
    }

    @AfterAll
    static void stop() {
        if (openssl != null) {
            openssl.close();
        }
    }

    @AfterEach
    void answerAsUsual() {
        openssl.answerWith(null);
    }

    @Test
    void takesATokenOfTheHashUnderThePolicyThatWasAskedFor() {
        values.put("rfc3161.policy", "2.999.2");

        TimeStampVerdict verdict = authority().stamp(HASH).join().orElseThrow();

        assertThat(verdict.evidence().token().imprint()).isEqualTo(HASH);
        assertThat(verdict.evidence().token().policy()).isEqualTo("2.999.2");
        assertThat(verdict.validUntil())
                .isBetween(
                        Instant.now().plus(Duration.ofDays(29)), Instant.now().plus(Duration.ofDays(31)));
    }

    @Test
    void givesATokenTheIntermediateThatItLacksSoThatTheRootAloneVerifiesIt() throws IOException {
        openssl.answerWith((exchange, request) -> OpensslAuthority.send(
                exchange, 200, "application/timestamp-response", openssl.replyTo(request, false)));
        assertRefused("has no path to a trusted certificate");
        Files.writeString(
                folder.resolve("both.pem"),
                Files.readString(openssl.root()) + Files.readString(openssl.intermediate()));
        values.put("rfc3161.trust.file", folder.resolve("both.pem").toString());

        Files.write(
                folder.resolve("completed.tst"),
                authority().stamp(HASH).join().orElseThrow().evidence().token().bytes());

        assertThat(Openssl.run(
                        folder, "ts -verify -token_in -in completed.tst -CAfile root.pem -digest " + Hex.of(HASH)))
                .contains("Verification: OK");
    }

    @Test
    void namesTheCauseOfARefusal() {
        values.put("rfc3161.policy", "2.999.3");

        assertRefused("the authority refused: status 2, unacceptedPolicy");
    }

    @Test
    void refusesATokenForAnotherRequest() {
        answerAnother(
                asked -> new TimeStampReq(asked.getMessageImprint(), null, new ASN1Integer(1), ASN1Boolean.TRUE, null));
        assertRefused("nonce is not the one that was sent");

        answerAnother(asked -> new TimeStampReq(asked.getMessageImprint(), null, null, ASN1Boolean.TRUE, null));
        assertRefused("nonce is not the one that was sent");

        answerAnother(asked -> new TimeStampReq(
                new MessageImprint(asked.getMessageImprint().getHashAlgorithm(), new byte[32]),
                null,
                asked.getNonce(),
                ASN1Boolean.TRUE,
                null));
        assertRefused("imprint is not the hash that was sent");

        answerAnother(asked -> new TimeStampReq(asked.getMessageImprint(), null, asked.getNonce(), null, null));
        assertRefused("no certificate of its signer");

        values.put("rfc3161.policy", OpensslAuthority.POLICY);
        answerAnother(asked -> new TimeStampReq(
                asked.getMessageImprint(),
                new ASN1ObjectIdentifier("2.999.2"),
                asked.getNonce(),
                ASN1Boolean.TRUE,
                null));
        assertRefused("under policy 2.999.2");
    }

    @Test
    void refusesAChangedSignatureAndAStrangersToken(@TempDir Path other) throws IOException {
        openssl.answerWith((exchange, request) -> {
            byte[] reply = openssl.replyTo(request, true);
            reply[reply.length - 1] ^= 1;
            OpensslAuthority.send(exchange, 200, "application/timestamp-reply", reply);
        });
        assertRefused("signature does not hold");

        try (OpensslAuthority stranger = new OpensslAuthority(other)) {
            values.put("rfc3161.urls", stranger.url());
            assertRefused("has no path to a trusted certificate");
        }
    }

    @Test
    void saysWhatCameInPlaceOfAReply() {
        openssl.answerWith((exchange, request) ->
                OpensslAuthority.send(exchange, 200, "text/html", "<html>Log in</html>".getBytes(UTF_8)));
        assertRefused("19 bytes of text/html");

        openssl.answerWith((exchange, request) -> OpensslAuthority.send(exchange, 401, "text/plain", new byte[0]));
        assertRefused("HTTP status 401; check the login");

        openssl.answerWith((exchange, request) -> OpensslAuthority.send(
                exchange, 200, "application/timestamp-reply", Arrays.copyOf(openssl.replyTo(request, true), 300)));
        assertRefused("this is no time-stamp reply");

        openssl.answerWith((exchange, request) -> OpensslAuthority.send(
                exchange, 200, "application/timestamp-reply", new byte[Authority.MAX_REPLY_BYTES + 1]));
        assertRefused(String.valueOf(Authority.MAX_REPLY_BYTES));
    }

    @Test
    void givesUpOnAReplyThatNeverEnds() {
        values.put("rfc3161.timeout", "200ms");
        openssl.answerWith((exchange, request) -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(0x30);
            exchange.getResponseBody().flush();
        });

        assertRefused("did not end within rfc3161.timeout");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"3600 | true", "Thu, 1 Jan 2099 00:00:00 GMT | true", "0 | false", "soon | false"})
    void restsForAsLongAsItAsks(String retryAfter, boolean rests) {
        openssl.answerWith((exchange, request) -> {
            exchange.getResponseHeaders().set("Retry-After", retryAfter);
            OpensslAuthority.send(exchange, 200, "application/timestamp-reply", openssl.replyTo(request, true));
        });
        Authority authority = authority();

        assertThat(authority.stamp(HASH).join()).isPresent();

        assertThat(authority.isResting()).isEqualTo(rests);
    }

    @Test
    void logsInAtTheAuthorityAndAtTheProxyAndShowsNeitherSecret() {
        List<String> seen = new CopyOnWriteArrayList<>();
        openssl.answerWith((exchange, request) -> {
            seen.addAll(List.of(
                    exchange.getRequestURI().toString(),
                    exchange.getRequestHeaders().getFirst("Authorization"),
                    exchange.getRequestHeaders().getFirst("Proxy-Authorization")));
            OpensslAuthority.send(exchange, 503, "text/plain", new byte[0]);
        });
        values.putAll(Map.of(
                "rfc3161.urls",
                openssl.url().replace("//", "//me:s3cret@") + "/tsr?key=s3cret",
                "ksi.proxy.url",
                openssl.url(),
                "ksi.proxy.user",
                "you",
                "ksi.proxy.password",
                "s3cret"));

        assertThat(assertRefused("HTTP status 503").toString()).doesNotContain("s3cret");

        assertThat(seen)
                .containsExactly(openssl.url() + "/tsr?key=s3cret", "Basic bWU6czNjcmV0", "Basic eW91OnMzY3JldA==");
    }

    @Test
    void showsItsCertificateToAServerThatDemandsOne() throws Exception {
        TestCertificate certificate = TestCertificate.create(folder);
        Openssl.run(
                folder,
                "pkcs12 -in server.p12 -nocerts -nodes -out client.key -passin pass:" + TestCertificate.PASSWORD);
        Settings tls = Settings.of(Map.of(
                "rfc3161.tls.certificate",
                certificate.pem().toString(),
                "rfc3161.tls.key",
                folder.resolve("client.key").toString()));
        SSLContext context = TlsTrust.context(
                PemFiles.identity(tls, AnchorSettings.TLS_CERTIFICATE, AnchorSettings.TLS_KEY),
                PemFiles.certificates(AnchorSettings.TLS_CA, certificate.pem()));
        HttpsServer server = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setHttpsConfigurator(new HttpsConfigurator(context) {
            @Override
            public void configure(HttpsParameters parameters) {
                SSLParameters demanding = context.getDefaultSSLParameters();
                demanding.setNeedClientAuth(true);
                parameters.setSSLParameters(demanding);
            }
        });
        server.createContext("/", openssl::handle);
        server.start();
        try {
            values.putAll(Map.of(
                    "rfc3161.urls",
                    "https://127.0.0.1:" + server.getAddress().getPort(),
                    "rfc3161.tls.ca",
                    certificate.pem().toString()));
            assertRefused("gave no usable token");

            values.putAll(Map.of(
                    "rfc3161.tls.certificate",
                    certificate.pem().toString(),
                    "rfc3161.tls.key",
                    folder.resolve("client.key").toString()));
            assertThat(authority().stamp(HASH).join()).isPresent();
        } finally {
            server.stop(0);
        }
    }

    private static void answerAnother(UnaryOperator<TimeStampReq> change) {
        openssl.answerWith((exchange, request) -> OpensslAuthority.send(
                exchange,
                200,
                "application/timestamp-reply",
                openssl.replyTo(change.apply(TimeStampReq.getInstance(request)).getEncoded(), true)));
    }

    private AuthorityStatus assertRefused(String cause) {
        Authority authority = authority();
        assertThat(authority.stamp(HASH).join()).isEmpty();
        assertThat(authority.status().problem()).contains(cause);
        assertThat(authority.isResting()).isTrue();
        return authority.status();
    }

    private Authority authority() {
        return new Authorities(Settings.of(values)).ready().get(0);
    }
}

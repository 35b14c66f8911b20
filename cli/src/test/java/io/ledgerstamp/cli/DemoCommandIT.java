package io.ledgerstamp.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.guardtime.ksi.PublicationsHandler;
import com.guardtime.ksi.PublicationsHandlerBuilder;
import com.guardtime.ksi.SignatureReader;
import com.guardtime.ksi.SignatureVerifier;
import com.guardtime.ksi.hashing.DataHasher;
import com.guardtime.ksi.service.Future;
import com.guardtime.ksi.service.client.KSIPublicationsFileClient;
import com.guardtime.ksi.trust.X509CertificateSubjectRdnSelector;
import com.guardtime.ksi.unisignature.verifier.policies.ContextAwarePolicy;
import com.guardtime.ksi.unisignature.verifier.policies.ContextAwarePolicyAdapter;
import io.ledgerstamp.testing.SharedData;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DemoCommandIT {
    @TempDir
    Path folder;

    @Test
    void stampsGeneratedTrafficAndLeavesEvidenceThatGuardtimesSdkAccepts() throws Exception {
        Cli.Result demo = Cli.run("demo", "--out", folder);

        assertThat(demo.status()).as(demo.err()).isZero();
        int stamps = verifyWithTheSdk().size();
        int rejections = Files.readAllLines(folder.resolve("rejected.jsonl")).size();
        assertThat(rejections).isPositive().isEqualTo(1_000 - stamps);
        assertThat(demo.out())
                .contains("Accepted  " + stamps, "(" + rejections + " BAD_SIGNATURE)", "prove nothing to outsiders")
                .containsPattern("AccountRoot is 0061[0-9A-F]{64}");
        assertThat(demo.out().lines().filter(line -> line.contains(" verify ")))
                .hasSize(2)
                .allSatisfy(line -> {
                    Cli.Result verified = Cli.run((Object[])
                            line.replaceFirst(".*ledgerstamp verify", "verify").split(" "));
                    assertThat(verified.out()).contains("\n" + stamps + " OK\n").doesNotContain("no plain xPOP");
                    assertThat(verified.status()).isZero();
                });
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"xrpl, 4330", "xahau, 109"})
    void stampsEveryRealTransactionAndGuardtimesSdkAcceptsEachUnderTheKeyPolicy(String network, int count)
            throws Exception {
        Path corpus = SharedData.path("ledger/" + network + ".jsonl");
        Cli.Result demo = Cli.run("demo", "--network", network, "--out", folder, corpus);

        assertThat(demo.status()).as(demo.err()).isZero();
        assertThat(verifyWithTheSdk()).hasSize(count);
        assertThat(folder.resolve("rejected.jsonl")).isEmptyFile();
        ObjectMapper json = new ObjectMapper();
        for (String line : Files.readAllLines(corpus)) {
            var expected = json.readTree(line);
            assertThat(Files.readAllBytes(folder.resolve(expected.get("hash").asText() + ".bin")))
                    .isEqualTo(HexFormat.of().parseHex(expected.get("tx_blob").asText()));
        }
    }

    @Test
    void refusesAWrongSettingAMissingFileOrAFolderInUseBeforeStartingAnything() throws Exception {
        Files.writeString(folder.resolve("mine.txt"), "keep");
        Path fresh = folder.resolve("fresh");

        assertRefused(Cli.run("demo", "--out", fresh, "--set", "netwrok=xahau"), "did you mean network?");
        assertRefused(Cli.run("demo", "--out", fresh, folder.resolve("absent.json")), "no such file");
        assertRefused(Cli.run("demo", "--out", folder), "is in use");
        assertThat(fresh).doesNotExist();
    }

    private static void assertRefused(Cli.Result result, String message) {
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(message).doesNotContain("Starting");
    }

    private List<Path> verifyWithTheSdk() throws Exception {
        ContextAwarePolicy byKey = ContextAwarePolicyAdapter.createKeyPolicy(publications());
        List<Path> signatures;
        try (Stream<Path> files = Files.list(folder)) {
            signatures = files.filter(file -> file.toString().endsWith(".ksig")).toList();
        }
        for (Path signature : signatures) {
            byte[] document = Files.readAllBytes(Path.of(signature.toString().replaceAll("\\.ksig$", ".bin")));
            var result = new SignatureVerifier()
                    .verify(
                            new SignatureReader().read(Files.readAllBytes(signature)),
                            new DataHasher().addData(document).getHash(),
                            byKey);
            assertThat(result.isOk())
                    .as("%s: %s", signature, result.getErrorCode())
                    .isTrue();
        }
        return signatures;
    }

    private PublicationsHandler publications() throws Exception {
        KeyStore trust = KeyStore.getInstance("JKS");
        trust.load(null, null);
        try (InputStream pem = Files.newInputStream(folder.resolve("sandbox-trust.pem"))) {
            trust.setCertificateEntry(
                    "sandbox", CertificateFactory.getInstance("X.509").generateCertificate(pem));
        }
        return new PublicationsHandlerBuilder()
                .setKsiProtocolPublicationsFileClient(
                        new SavedFile(Files.readAllBytes(folder.resolve("publications.bin"))))
                .setPublicationsFilePkiTrustStore(trust)
                .setPublicationsFileCertificateConstraints(
                        new X509CertificateSubjectRdnSelector("E=publications@sandbox.invalid"))
                .setPublicationsFileCacheExpirationTime(3_600_000)
                .build();
    }

    private record SavedFile(byte[] bytes) implements KSIPublicationsFileClient, Future<ByteBuffer> {
        @Override
        public Future<ByteBuffer> getPublicationsFile() {
            return this;
        }

        @Override
        public ByteBuffer getResult() {
            return ByteBuffer.wrap(bytes);
        }

        @Override
        public boolean isFinished() {
            return true;
        }

        @Override
        public void close() {}
    }
}

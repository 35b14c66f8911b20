package io.ledgerstamp.sandbox.gateway;

import static io.ledgerstamp.sandbox.gateway.Fixtures.hash;
import static org.assertj.core.api.Assertions.assertThat;

import io.ledgerstamp.ksi.KsiSignature;
import io.ledgerstamp.ksi.Policy;
import io.ledgerstamp.ksi.PublicationRecord;
import io.ledgerstamp.ksi.VerificationContext;
import io.ledgerstamp.ksi.service.Endpoint;
import io.ledgerstamp.ksi.service.ExtendingService;
import io.ledgerstamp.ksi.service.ServiceOptions;
import io.ledgerstamp.ksi.service.SigningService;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class CrashTest {
    /** A gateway in a process of its own, which ends by itself when the test's end of its input closes. */
    public static void main(String[] arguments) throws IOException {
        try (var gateway = SandboxGateway.start(Path.of(arguments[0]), GatewayOptions.defaults())) {
            System.out.println(gateway.tcpUrl());
            System.in.readAllBytes();
        }
    }

    @Test
    void signaturesGivenJustBeforeAKillStillExtend(@TempDir Path directory) throws Exception {
        List<KsiSignature> signatures = new ArrayList<>();
        for (int life = 0; life < 3; life++) {
            Process process = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-cp",
                            System.getProperty("java.class.path"),
                            CrashTest.class.getName(),
                            directory.toString())
                    .start();
            var endpoint = Endpoint.of(process.inputReader().readLine(), "anon", "anon");
            try (var signing = SigningService.open(List.of(endpoint), ServiceOptions.defaults())) {
                signatures.add(signing.sign(hash(life)).join());
            } finally {
                process.destroyForcibly().waitFor();
            }
        }

        try (var gateway = SandboxGateway.start(directory, GatewayOptions.defaults());
                var extending = ExtendingService.open(List.of(gateway.endpoint()), ServiceOptions.defaults())) {
            PublicationRecord publication = gateway.publish();
            var trusted = VerificationContext.empty().withPublicationsFile(Fixtures.publications(gateway));

            assertThat(signatures).hasSize(3).allSatisfy(signature -> {
                signature.verify(Policy.KEY, trusted).requireOk();
                extending
                        .extend(signature, publication)
                        .join()
                        .verify(Policy.PUBLICATIONS_FILE, trusted)
                        .requireOk();
            });
        }
    }
}

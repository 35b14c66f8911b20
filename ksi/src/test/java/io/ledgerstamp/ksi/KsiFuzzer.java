package io.ledgerstamp.ksi;

import static io.ledgerstamp.ksi.OneSecondService.HEAD;
import static io.ledgerstamp.ksi.TestPublisher.AUTHORITY;
import static io.ledgerstamp.ksi.TestPublisher.PUBLISHER;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.ledgerstamp.ksi.internal.pdu.Answer;
import io.ledgerstamp.ksi.internal.pdu.Login;
import io.ledgerstamp.ksi.internal.pdu.Query;
import io.ledgerstamp.ksi.internal.pdu.RequestPdu;
import io.ledgerstamp.ksi.internal.pdu.ResponsePdu;
import io.ledgerstamp.ksi.internal.pdu.ServiceKind;
import io.ledgerstamp.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Any bytes, as a signature, a PDU or a publications file, give a value or a declared error and nothing else. */
public final class KsiFuzzer {
    private static final Login LOGIN = new Login("anon", "anon".getBytes(ISO_8859_1), HashAlgorithm.SHA_256);
    private static final OneSecondService SERVICE = new OneSecondService();
    private static final KsiSignature SIGNATURE =
            SERVICE.sign(OneSecondService.hash("document")).join();
    private static final PublicationRecord PUBLICATION = SERVICE.publication(HEAD);
    private static final byte[] FILE = PUBLISHER.file(HEAD, PUBLICATION);
    private static final PublicationsTrust TRUST = PublicationsTrust.of(
            List.of(AUTHORITY.certificate()), List.of(SubjectConstraint.email(TestPublisher.EMAIL)));
    private static final VerificationContext CONTEXT = VerificationContext.empty()
            .withPublicationsFile(PublicationsFile.parse(FILE, TRUST))
            .withPublication(PUBLICATION.publishedData())
            .withExtender((from, to) -> CompletableFuture.completedFuture(SERVICE.chainTo(HEAD)))
            .withExtendingAllowed(true);

    private KsiFuzzer() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
        declaredErrorsOnly(() -> signature(KsiSignature.parseUnverified(bytes), bytes));
        declaredErrorsOnly(() -> response(ResponsePdu.parse(bytes)));
        declaredErrorsOnly(() -> RequestPdu.parse(bytes).envelope().isAuthentic(LOGIN));
        declaredErrorsOnly(() -> PublicationsFile.parse(bytes, TRUST).publications());
        if (bytes.length < 200) {
            declaredErrorsOnly(() -> PublishedData.fromPublicationString(new String(bytes, ISO_8859_1)));
        }
    }

    /** One input of each kind, and Guardtime's vectors where they are at hand. */
    public static void writeSeeds(Path folder) throws IOException {
        List<byte[]> seeds = seeds();
        for (int i = 0; i < seeds.size(); i++) {
            Files.write(folder.resolve("own-" + i), seeds.get(i));
        }
        Path vectors = SharedData.projectRoot().resolveSibling("shared/data/ksi");
        if (Files.isDirectory(vectors)) {
            try (Stream<Path> files = Files.walk(vectors)) {
                for (Path file : files.filter(path -> path.toString().matches(".*\\.(tlv|ksig|bin)"))
                        .toList()) {
                    Files.write(folder.resolve(file.getFileName()), Files.readAllBytes(file));
                }
            }
        }
    }

    static List<byte[]> seeds() {
        Imprint document = SIGNATURE.documentHash();
        return List.of(
                SIGNATURE.toBytes(),
                SIGNATURE.extendTo(PUBLICATION, SERVICE).join().toBytes(),
                FILE,
                ResponsePdu.encode(ServiceKind.AGGREGATOR, LOGIN, SERVICE.respond(document, 0)),
                ResponsePdu.encode(ServiceKind.EXTENDER, LOGIN, Answer.extended(1, HEAD, SERVICE.chainTo(HEAD))),
                RequestPdu.encode(LOGIN, new Query.Extend(1, OneSecondService.TIME, OptionalLong.of(HEAD))),
                PUBLICATION.publishedData().toPublicationString().getBytes(ISO_8859_1));
    }

    private static void signature(KsiSignature signature, byte[] bytes) {
        if (!Arrays.equals(signature.toBytes(), bytes)) {
            throw new AssertionError("a signature was not kept as it came");
        }
        for (Policy policy : Policy.values()) {
            try {
                boolean trusted = signature.verify(policy, CONTEXT).isOk() && policy != Policy.INTERNAL;
                if (trusted && !signature.signingTime().equals(SIGNATURE.signingTime())) {
                    throw new AssertionError("a signature of another second is OK under " + policy);
                }
            } catch (KsiException e) {
                throw new AssertionError("verifying must give a result, not an error", e);
            }
        }
        SignatureBuilder.from(signature)
                .applyCalendarChain(SERVICE.chainTo(HEAD))
                .build();
    }

    private static void response(ResponsePdu response) {
        if (response instanceof ResponsePdu.Reply reply) {
            reply.envelope().isAuthentic(LOGIN);
            for (Answer answer : reply.answers()) {
                if (reply.service() == ServiceKind.EXTENDER) {
                    SignatureBuilder.from(SIGNATURE)
                            .applyCalendarChain(answer.calendarChain())
                            .build();
                } else {
                    int level = (int) answer.requestId() & 0xFF;
                    SignatureBuilder.fromAggregationResponse(answer.payload().encoded(), level)
                            .build(level);
                }
            }
        }
    }

    private static void declaredErrorsOnly(Runnable reading) {
        try {
            reading.run();
        } catch (KsiException declared) {
            if (declared.getMessage() == null) {
                throw new AssertionError("an error must name its cause", declared);
            }
        }
    }
}

package io.ledgerstamp.ksi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.ledgerstamp.ksi.internal.Tlv;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class ConformanceTest {
    @TestFactory
    Stream<DynamicTest> everySignatureGivesGuardtimesResultAndCode() {
        List<Map<String, String>> rows = Vectors.table("signatures.tsv");
        assertThat(rows).hasSize(325);
        return rows.stream().map(row -> dynamicTest(row.get("policy") + " " + row.get("file"), () -> check(row)));
    }

    @TestFactory
    Stream<DynamicTest> everyPublicationsFileIsJudgedAsGuardtimeDoes() {
        List<Map<String, String>> rows = Vectors.table("publications.tsv");
        assertThat(rows).hasSize(17);
        return rows.stream()
                .map(row -> dynamicTest(row.get("file"), () -> {
                    byte[] bytes = Vectors.bytes(row.get("file"));
                    PublicationsTrust trust = Vectors.trust(row);
                    if (row.get("result").equals("OK")) {
                        assertThat(PublicationsFile.parse(bytes, trust).toBytes())
                                .isEqualTo(bytes);
                    } else {
                        assertThatThrownBy(() -> PublicationsFile.parse(bytes, trust), row.get("file"))
                                .isInstanceOf(
                                        row.get("result").equals("PARSE")
                                                ? KsiFormatException.class
                                                : UntrustedPublicationsException.class);
                    }
                }));
    }

    @Test
    void theValidSignaturesTakeAllElevenStepsBetweenThem() throws Exception {
        Set<VerificationStep> taken = EnumSet.noneOf(VerificationStep.class);
        for (Map<String, String> row : Vectors.table("signatures.tsv")) {
            if (row.get("result").equals("OK")) {
                verify(row).steps().forEach(step -> taken.add(step.step()));
            }
        }
        assertThat(taken).hasSize(11);
    }

    @Test
    void publicationStringsAreWrittenAsGuardtimeWritesThem() {
        assertThat(Vectors.table("signatures.tsv"))
                .filteredOn(row -> row.containsKey("publication_string"))
                .extracting(row -> row.get("publication_string"))
                .isNotEmpty()
                .allSatisfy(text -> assertThat(
                                PublishedData.fromPublicationString(text).toPublicationString())
                        .isEqualTo(text));
    }

    @Test
    void extendingARealSignatureGivesTheChainOfGuardtimesExtendedOne() {
        KsiSignature fresh = KsiSignature.parse(Vectors.bytes("signatures/ok-sig-2014-04-30.1.ksig"));
        KsiSignature theirs = KsiSignature.parse(Vectors.bytes("signatures/ok-sig-2014-04-30.1-extended.ksig"));

        KsiSignature ours = fresh.extendTo(
                        theirs.publicationRecord().orElseThrow(),
                        recorded("pdus/ok-sig-2014-04-30.1-extend_response.tlv"))
                .join();

        assertThat(ours.aggregationChains()).isEqualTo(theirs.aggregationChains());
        assertThat(ours.calendarChain()).isEqualTo(theirs.calendarChain());
        assertThat(ours.toBytes()).hasSameSizeAs(theirs.toBytes());
    }

    private static void check(Map<String, String> row) throws Exception {
        byte[] bytes = Vectors.bytes(row.get("file"));
        if (row.get("result").equals("PARSE")) {
            assertThatThrownBy(() -> KsiSignature.parseUnverified(bytes), row.get("file"))
                    .isInstanceOf(KsiFormatException.class);
            return;
        }
        VerificationResult result = verify(row);
        assertThat(result.status() + " " + result.code().map(String::valueOf).orElse(null))
                .as("%s: %s", row.get("file"), result)
                .isEqualTo(row.get("result") + " " + row.get("code"));
        assertThat(result.steps().get(result.steps().size() - 1).status()).isEqualTo(result.status());

        KsiSignature signature = KsiSignature.parseUnverified(bytes);
        assertThat(signature.toBytes()).isEqualTo(bytes);
        if (row.containsKey("aggregation_time")) {
            assertThat(signature.signingTime().getEpochSecond()).hasToString(row.get("aggregation_time"));
        }
        if (row.containsKey("calendar_root")) {
            assertThat(signature.calendarChain().orElseThrow().root())
                    .isEqualTo(Imprint.parse(row.get("calendar_root")));
        }
        if (result.isOk()) {
            assertThat(signature.identities())
                    .extracting(Identity::clientId)
                    .containsExactlyElementsOf(GuardtimeSdk.identities(bytes));
            assertThat(SignatureBuilder.from(signature).build().aggregationChains())
                    .isEqualTo(signature.aggregationChains());
        }
    }

    private static VerificationResult verify(Map<String, String> row) throws Exception {
        VerificationContext context = VerificationContext.empty()
                .withLevel(Integer.parseInt(row.get("level")))
                .withExtendingAllowed(row.get("extending").equals("yes"));
        if (row.containsKey("document_hash")) {
            context = context.withDocumentHash(Imprint.parse(row.get("document_hash")));
        }
        if (row.containsKey("publication_string")) {
            context = context.withPublication(PublishedData.fromPublicationString(row.get("publication_string")));
        }
        if (row.containsKey("publications_file")) {
            context = context.withPublicationsFile(
                    PublicationsFile.parse(Vectors.bytes(row.get("publications_file")), Vectors.trust(row)));
        }
        if (row.containsKey("extender_response")) {
            context = context.withExtender(recorded(row.get("extender_response")));
        }
        Policy policy =
                Policy.valueOf(row.get("policy").toUpperCase(Locale.ROOT).replace('-', '_'));
        return KsiSignature.parseUnverified(Vectors.bytes(row.get("file"))).verify(policy, context);
    }

    /** An extender that gives the chain in the recorded answer, whatever is asked. */
    private static Extender recorded(String pdu) {
        Tlv chain = Tlv.parse(Vectors.bytes(pdu)).children().stream()
                .filter(payload -> payload.tag() == 0x02)
                .flatMap(payload -> payload.children().stream())
                .filter(child -> child.tag() == CalendarChain.TAG)
                .findFirst()
                .orElseThrow();
        return (from, to) -> CompletableFuture.completedFuture(CalendarChain.parse(chain.encoded()));
    }
}

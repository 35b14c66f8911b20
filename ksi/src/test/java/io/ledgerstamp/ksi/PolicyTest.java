package io.ledgerstamp.ksi;

import static io.ledgerstamp.ksi.OneSecondService.HEAD;
import static io.ledgerstamp.ksi.OneSecondService.TIME;
import static io.ledgerstamp.ksi.OneSecondService.hash;
import static io.ledgerstamp.ksi.TestPublisher.PUBLISHER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ledgerstamp.ksi.VerificationResult.Status;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PolicyTest {
    private final OneSecondService service = new OneSecondService();
    private final KsiSignature fresh = service.sign(hash("document")).join();
    private final PublicationRecord publication = service.publication(HEAD);
    private final KsiSignature extended = fresh.extendTo(publication, service).join();
    private final VerificationContext withFile = trusting(publication);

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "INTERNAL")
    void withoutTrustMaterialNothingIsOk(Policy policy) {
        for (KsiSignature signature : List.of(fresh, extended)) {
            assertThat(signature.verify(policy, VerificationContext.empty()).code())
                    .contains(VerificationCode.GEN_02);
        }
        assertThatThrownBy(() -> KsiSignature.parse(fresh.toBytes(), policy, VerificationContext.empty()))
                .isInstanceOf(VerificationException.class);
    }

    @Test
    void generalPrefersAPublicationAndFallsBackOnTheKey() {
        VerificationContext online = withFile.withExtender(service).withExtendingAllowed(true);
        Extender down = (from, to) -> CompletableFuture.failedFuture(new KsiException("down"));

        assertThat(extended.verify(Policy.GENERAL, withFile).anchor())
                .containsInstanceOf(TrustAnchor.FilePublication.class);
        assertThat(fresh.verify(Policy.GENERAL, online).anchor()).containsInstanceOf(TrustAnchor.FilePublication.class);
        assertThat(fresh.verify(Policy.GENERAL, withFile).anchor()).containsInstanceOf(TrustAnchor.CalendarKey.class);
        assertThat(fresh.verify(Policy.GENERAL, online.withExtender(down)).anchor())
                .containsInstanceOf(TrustAnchor.CalendarKey.class);
    }

    @Test
    void generalNeverFallsBackFromAFailureOrFromAGivenPublication() {
        VerificationContext otherCalendar = trusting(PublicationRecord.of(new PublishedData(HEAD, hash("other"))))
                .withExtender(service)
                .withExtendingAllowed(true);

        assertThat(fresh.verify(Policy.GENERAL, otherCalendar).code()).contains(VerificationCode.PUB_01);
        assertThat(fresh.verify(Policy.GENERAL, withFile.withPublication(publication.publishedData()))
                        .status())
                .isEqualTo(Status.NA);
    }

    @Test
    void anExtenderCannotBackdateASignatureByMisstatingTheTime() {
        // The hash really stands in the calendar a minute later than the signature says.
        CalendarChain real = service.chain(TIME + 60, HEAD);
        CalendarChain misstated = CalendarChain.of(HEAD, TIME, real.inputHash(), real.links());
        KsiSignature backdated = SignatureBuilder.empty()
                .addAggregationChain(fresh.lowestChain())
                .build();
        VerificationContext context = VerificationContext.empty()
                .withPublication(new PublishedData(HEAD, real.root()))
                .withExtender((from, to) -> CompletableFuture.completedFuture(misstated))
                .withExtendingAllowed(true);

        assertThat(backdated.verify(Policy.PUBLICATION_STRING, context).code()).contains(VerificationCode.PUB_02);
        assertThat(backdated.verify(Policy.CALENDAR, context).code()).contains(VerificationCode.CAL_03);
    }

    @Test
    void noChangedByteLeavesASignatureOk() {
        byte[] bytes = fresh.toBytes();
        int stillOk = 0;
        for (int i = 0; i < bytes.length; i++) {
            byte[] changed = bytes.clone();
            changed[i] ^= 1;
            stillOk += isOk(changed) ? 1 : 0;
        }

        assertThat(isOk(bytes)).isTrue();
        assertThat(stillOk).isZero();
    }

    private boolean isOk(byte[] signature) {
        try {
            return KsiSignature.parseUnverified(signature)
                    .verify(Policy.KEY, withFile)
                    .isOk();
        } catch (KsiFormatException e) {
            return false;
        }
    }

    private static VerificationContext trusting(PublicationRecord record) {
        return VerificationContext.empty()
                .withPublicationsFile(PublicationsFile.parse(PUBLISHER.file(HEAD, record), PUBLISHER.pinned()));
    }
}

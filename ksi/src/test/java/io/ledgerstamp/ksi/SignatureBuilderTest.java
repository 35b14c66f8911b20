package io.ledgerstamp.ksi;

import static io.ledgerstamp.ksi.HashAlgorithm.SHA_256;
import static io.ledgerstamp.ksi.OneSecondService.HEAD;
import static io.ledgerstamp.ksi.OneSecondService.TIME;
import static io.ledgerstamp.ksi.OneSecondService.hash;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ledgerstamp.ksi.internal.Tlv;
import io.ledgerstamp.ksi.internal.TlvWriter;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class SignatureBuilderTest {
    private static final Imprint DOCUMENT = hash("document");

    private final OneSecondService service = new OneSecondService();
    private final KsiSignature fresh = service.sign(DOCUMENT).join();

    @Test
    void partsAddedOneByOneGiveTheSameSignature() {
        KsiSignature rebuilt = SignatureBuilder.empty()
                .calendarAuthRecord(fresh.calendarAuthRecord().orElseThrow())
                .calendarChain(fresh.calendarChain().orElseThrow())
                .addAggregationChain(fresh.lowestChain())
                .build();

        assertThat(rebuilt).isEqualTo(fresh);
        assertThat(rebuilt.identities()).extracting(Identity::clientId).containsExactly("gateway", "client");
    }

    @Test
    void eachPartIsSetOnce() {
        SignatureBuilder builder = SignatureBuilder.from(fresh);
        assertThatIllegalStateException().isThrownBy(() -> builder.calendarChain(service.chainTo(HEAD)));
        assertThatIllegalStateException()
                .isThrownBy(() ->
                        builder.calendarAuthRecord(fresh.calendarAuthRecord().orElseThrow()));
        builder.publicationRecord(service.publication(HEAD));
        assertThatIllegalStateException().isThrownBy(() -> builder.publicationRecord(service.publication(HEAD)));
        assertThatIllegalStateException()
                .isThrownBy(() -> SignatureBuilder.empty().build());
    }

    @Test
    void anAnswerReadAtTheWrongLevelDoesNotBuild() {
        byte[] answer = service.respond(DOCUMENT, 3);

        assertThatThrownBy(() ->
                        SignatureBuilder.fromAggregationResponse(answer, 2).build())
                .hasMessageContaining("INT-03");
        assertThatThrownBy(() ->
                        SignatureBuilder.fromAggregationResponse(answer, 3).build(4))
                .hasMessageContaining("GEN-03");
    }

    @Test
    void signsAChainThatStartsAboveLevelZeroAndAppendsBelowIt() throws Exception {
        AggregationChain lower = localChain(DOCUMENT);
        AggregationChain.Output middle = lower.aggregate(0);

        KsiSignature ofMiddle =
                service.sign(localChain(middle.hash()), middle.level()).join();
        KsiSignature ofDocument =
                SignatureBuilder.from(ofMiddle).appendAggregationChain(lower).build();

        assertThat(GuardtimeSdk.isConsistent(ofMiddle.toBytes(), middle.hash())).isTrue();
        assertThat(GuardtimeSdk.isConsistent(ofDocument.toBytes(), DOCUMENT)).isTrue();
        assertThat(ofDocument.aggregationChains()).hasSize(3);
    }

    @Test
    void refusesAChainThatLeadsElsewhereOrTooHigh() {
        AggregationChain chain = localChain(DOCUMENT);
        KsiSignature atLevelZero = service.sign(chain.aggregate(0).hash()).join();

        assertThatThrownBy(() -> SignatureBuilder.from(fresh).buildWith(chain))
                .hasMessageContaining("not for the root");
        assertThatThrownBy(() -> SignatureBuilder.from(atLevelZero).buildWith(chain))
                .hasMessageContaining("allows level 0");
    }

    @Test
    void buildsALegacySignatureThatGuardtimesSdkAccepts() throws Exception {
        var wrapping = new Rfc3161Record.Wrapping(new byte[] {1, 2}, new byte[] {3}, HashAlgorithm.SHA_384);
        Rfc3161Record legacy = Rfc3161Record.of(TIME, fresh.lowestChain().index(), DOCUMENT, wrapping, wrapping);

        KsiSignature signature = SignatureBuilder.from(
                        service.sign(legacy.outputHash(SHA_256)).join())
                .rfc3161Record(legacy)
                .build();

        assertThat(signature.documentHash()).isEqualTo(DOCUMENT);
        assertThat(GuardtimeSdk.isConsistent(signature.toBytes(), DOCUMENT)).isTrue();
    }

    @Test
    void extendingToATimeOrTheHeadLeavesNoRecordUntilOneIsGiven() {
        KsiSignature atTime =
                fresh.extendTo(Instant.ofEpochSecond(TIME + 5), service).join();
        KsiSignature atHead = atTime.extendToHead(service).join();

        assertThat(atTime.calendarChain()).contains(service.chainTo(TIME + 5));
        assertThat(atHead.calendarChain()).contains(service.chainTo(HEAD));
        assertThat(atHead.calendarAuthRecord()).isEmpty();
        assertThat(atHead.publicationRecord()).isEmpty();
        assertThat(atHead.withPublicationRecord(service.publication(HEAD)))
                .isEqualTo(fresh.extendTo(service.publication(HEAD), service).join());
        assertThatThrownBy(() -> atTime.withPublicationRecord(service.publication(HEAD)))
                .hasMessageContaining("INT-09");
    }

    @Test
    void refusesToExtendWithAnAnswerToAnotherQuestion() {
        Instant head = Instant.ofEpochSecond(HEAD);

        assertThatThrownBy(fresh.extendTo(head, answering(service.chainTo(HEAD - 1)))::join)
                .hasMessageContaining("instead of");
        assertThatThrownBy(fresh.extendTo(head, answering(service.chain(TIME + 1, HEAD)))::join)
                .hasMessageContaining("does not continue");
        assertThatThrownBy(fresh.extendTo(Instant.ofEpochSecond(TIME - 1), service)::join)
                .hasMessageContaining("cannot be extended back");
    }

    @Test
    void passesOnOnlyThoseUnknownElementsThatAskForIt() {
        byte[] withExtras = new TlvWriter()
                .encoded(Tlv.parse(fresh.toBytes()).value())
                .bytes(0x1A, Tlv.NON_CRITICAL | Tlv.FORWARD, new byte[1])
                .bytes(0x1B, Tlv.NON_CRITICAL, new byte[1])
                .wrap(KsiSignature.TAG);

        KsiSignature extended =
                KsiSignature.parse(withExtras).extendToHead(service).join();

        assertThat(Tlv.parse(extended.toBytes()).children())
                .extracting(Tlv::tag)
                .containsExactly(0x801, 0x802, 0x1A);
    }

    private static Extender answering(CalendarChain chain) {
        return (from, to) -> CompletableFuture.completedFuture(chain);
    }

    private static AggregationChain localChain(Imprint input) {
        return AggregationChain.local(
                input,
                SHA_256,
                List.of(
                        new AggregationLink(Direction.RIGHT, 1, hash("a")),
                        new AggregationLink(Direction.LEFT, 0, Metadata.of("me"))));
    }
}

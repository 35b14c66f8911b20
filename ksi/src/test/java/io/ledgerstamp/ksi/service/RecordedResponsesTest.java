package io.ledgerstamp.ksi.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.ledgerstamp.ksi.CalendarChain;
import io.ledgerstamp.ksi.HashAlgorithm;
import io.ledgerstamp.ksi.Imprint;
import io.ledgerstamp.ksi.KsiSignature;
import io.ledgerstamp.ksi.Policy;
import io.ledgerstamp.ksi.VerificationContext;
import io.ledgerstamp.ksi.internal.Tlv;
import io.ledgerstamp.ksi.internal.TlvWriter;
import io.ledgerstamp.ksi.internal.pdu.ResponsePdu;
import io.ledgerstamp.ksi.service.ServiceException.Reason;
import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The whole client, over a socket, against what Guardtime's gateways once answered. */
class RecordedResponsesTest {
    @Test
    void everyRecordedSignatureIsReadAndStandsAloneAtItsLevel() {
        assertThat(RecordedPdu.all())
                .filteredOn(row ->
                        row.get("pdu").equals("0221") && row.get("result").equals("OK"))
                .filteredOn(row -> row.has("request_level"))
                .hasSize(45)
                .allSatisfy(row -> {
                    Imprint hash = Imprint.parse(row.get("input_hash"));
                    int level = (int) row.number("request_level");

                    KsiSignature signature = sign(row, hash, level).join();

                    var context =
                            VerificationContext.empty().withDocumentHash(hash).withLevel(level);
                    KsiSignature.parse(signature.toBytes())
                            .verify(Policy.INTERNAL, context)
                            .requireOk();
                    assertThat(signature.aggregationTime()).isEqualTo(row.number("aggregation_time"));
                });
    }

    @Test
    void answersInAnyOrderFindTheirRequests() throws IOException {
        List<RecordedPdu> rows = IntStream.rangeClosed(1, 18)
                .mapToObj(id -> RecordedPdu.named(String.format("ok-aggr_resp-req_id_%02Xh.tlv", id)))
                .toList();
        TlvWriter backwards = new TlvWriter();
        IntStream.range(0, 18).forEach(i -> backwards.encoded(rows.get(17 - i).bytes()));
        try (var gateway = ScriptedGateway.answering(
                        ScriptedGateway.LOGIN,
                        query -> query.id() == 18 ? backwards.toBytes() : ScriptedGateway.SILENCE);
                var service = SigningService.open(gateway.endpoints(), ServiceOptions.defaults())) {
            List<Imprint> hashes = rows.stream()
                    .map(row -> Imprint.parse(row.get("input_hash")))
                    .toList();

            var requests = hashes.stream().map(service::sign).toList();

            assertThat(requests).map(request -> request.join().documentHash()).isEqualTo(hashes);
            assertThat(service.receivedCount()).isEqualTo(18);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "nok_aggr_response-invalid-aggr-chain.tlv, INVALID_ANSWER",
        "aggr-response-no-cal-auth-and-invalid-cal.tlv, INVALID_ANSWER",
        "ok-sig-2016-04-13-preaggr_response.tlv, INVALID_ANSWER", // signed at level 3, asked at level 0
        "nok_aggr_response_missing_header.tlv, INVALID_ANSWER",
        "ok-sig-2014-04-30.1-extend_response.tlv, INVALID_ANSWER",
        "aggr_error_pdu.tlv, CREDENTIALS",
        "ok_aggr_err_response-1.tlv, BAD_REQUEST",
        "ok_aggr_error_response_301.tlv, GATEWAY_ERROR",
        "ok-sig-2014-07-01.1-aggr_response-with-status-301.tlv, GATEWAY_ERROR"
    })
    void aBadAnswerToSigningIsATypedError(String file, Reason reason) throws IOException {
        RecordedPdu row = RecordedPdu.named(file);
        Imprint hash = row.has("input_hash") ? Imprint.parse(row.get("input_hash")) : HashAlgorithm.SHA_256.hash();

        assertThat(sign(row, hash, 0)
                        .handle((signature, e) -> ServiceException.of(e).reason()))
                .isCompletedWithValue(reason);
    }

    @Test
    void aRecordedCalendarChainIsReadOnlyForItsOwnTimes() throws IOException {
        RecordedPdu row = RecordedPdu.named("ok-sig-2014-04-30.1-extend_response.tlv");
        long from = row.number("aggregation_time");
        long to = row.number("publication_time");

        assertThat(extend(row, from, to).join().publicationTime()).isEqualTo(to);
        assertThat(extend(row, from + 1, to)).isCompletedExceptionally();
        assertThat(extend(row, from, to + 1)).isCompletedExceptionally();
    }

    @ParameterizedTest
    @CsvSource({
        "101, BAD_REQUEST", "102, CREDENTIALS", "104, BAD_REQUEST", "105, BAD_REQUEST",
        "106, NOT_YET", "107, NOT_YET", "202, GATEWAY_ERROR", "301, GATEWAY_ERROR"
    })
    void anExtendersStatusIsATypedError(String status, Reason reason) throws IOException {
        RecordedPdu row = RecordedPdu.named("ok_extender_error_response_" + status + ".tlv");

        ServiceException error =
                extend(row, 1, 2).handle((chain, e) -> ServiceException.of(e)).join();

        assertThat(error.reason()).isEqualTo(reason);
        assertThat(error.status()).hasValue(Integer.parseInt(status, 16));
    }

    private static ServiceRequest<KsiSignature> sign(RecordedPdu row, Imprint hash, int level) throws IOException {
        try (var gateway = replaying(row);
                var service = SigningService.open(gateway.endpoints(), options(row))) {
            return finished(service.sign(hash, level));
        }
    }

    private static ServiceRequest<CalendarChain> extend(RecordedPdu row, long from, long to) throws IOException {
        try (var gateway = replaying(row);
                var service = ExtendingService.open(gateway.endpoints(), options(row))) {
            return finished(service.calendarChain(from, OptionalLong.of(to)));
        }
    }

    private static <T> ServiceRequest<T> finished(ServiceRequest<T> request) {
        request.handle((answer, failure) -> true).join();
        return request;
    }

    private static ServiceOptions options(RecordedPdu row) {
        return ServiceOptions.builder().hmacAlgorithm(row.macAlgorithm()).build();
    }

    /** A service's first request has id 1. A recording with another id gets that one, and so a new MAC. */
    private static ScriptedGateway replaying(RecordedPdu row) throws IOException {
        if (!row.has("request_id")
                || row.number("request_id") == 1
                || row.get("result").equals("REJECT")) {
            return ScriptedGateway.answering(row.login(), query -> row.bytes());
        }
        var reply = (ResponsePdu.Reply) ResponsePdu.parse(row.bytes());
        Tlv payload = reply.answers().get(0).payload();
        TlvWriter fields = new TlvWriter().integer(1, 1);
        payload.children().stream().filter(child -> child.tag() != 1).forEach(child -> fields.encoded(child.encoded()));
        return ScriptedGateway.answering(
                row.login(), query -> ResponsePdu.encode(reply.service(), row.login(), fields.wrap(payload.tag())));
    }
}

package io.ledgerstamp.sandbox.gateway;

import static io.ledgerstamp.sandbox.gateway.Fixtures.await;
import static io.ledgerstamp.sandbox.gateway.Fixtures.failure;
import static io.ledgerstamp.sandbox.gateway.Fixtures.hash;
import static org.assertj.core.api.Assertions.assertThat;

import io.ledgerstamp.ksi.KsiSignature;
import io.ledgerstamp.ksi.Policy;
import io.ledgerstamp.ksi.PublicationRecord;
import io.ledgerstamp.ksi.VerificationContext;
import io.ledgerstamp.ksi.service.AnswerCheck;
import io.ledgerstamp.ksi.service.Endpoint;
import io.ledgerstamp.ksi.service.EndpointStatus;
import io.ledgerstamp.ksi.service.EndpointStatus.State;
import io.ledgerstamp.ksi.service.ExtendingService;
import io.ledgerstamp.ksi.service.GatewayConfig;
import io.ledgerstamp.ksi.service.GatewayService;
import io.ledgerstamp.ksi.service.ServiceException;
import io.ledgerstamp.ksi.service.ServiceException.Reason;
import io.ledgerstamp.ksi.service.ServiceListener;
import io.ledgerstamp.ksi.service.ServiceOptions;
import io.ledgerstamp.ksi.service.ServiceRequest;
import io.ledgerstamp.ksi.service.SigningService;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HighAvailabilityTest {
    private final List<SandboxGateway> gateways = new ArrayList<>();
    private final List<ServiceException> notices = new CopyOnWriteArrayList<>();
    private final ServiceOptions.Builder options = ServiceOptions.builder().listener(new ServiceListener() {
        @Override
        public void onNotice(ServiceRequest<?> request, ServiceException error) {
            notices.add(error);
        }
    });

    @TempDir
    Path directory;

    @AfterEach
    void stop() {
        gateways.forEach(SandboxGateway::close);
    }

    @Test
    void withADeadASlowAndALyingGatewayEveryHashIsSignedAndNoQuotaIsExceeded() throws Exception {
        GatewayOptions realTime = GatewayOptions.defaults().round(Duration.ofSeconds(1));
        SandboxGateway dead = add(realTime);
        SandboxGateway slow = add(realTime.maxRequests(20).faults(Faults.none().delay(Duration.ofMillis(700))));
        SandboxGateway lying = add(realTime.maxRequests(30)
                .faults(Faults.none().wrongAnswers(0.2).badMacs(0.1).forgeries(0.1)));
        dead.setOffline(true);
        var trusted = VerificationContext.empty().withPublicationsFile(Fixtures.publications(dead));

        try (var service = SigningService.open(endpoints(), options.build())) {
            var requests = IntStream.range(0, 48)
                    .mapToObj(i -> service.sign(hash(i), 2, byKey(trusted)))
                    .toList();

            for (int i = 0; i < requests.size(); i++) {
                KsiSignature signature = requests.get(i).join();
                signature
                        .verify(Policy.KEY, trusted.withDocumentHash(hash(i)).withLevel(2))
                        .requireOk();
                assertThat(signature.signingTime()).isBeforeOrEqualTo(Instant.now());
            }
            assertThat(service.receivedCount()).isEqualTo(48);
            assertThat(service.endpoints().get(0).state()).isEqualTo(State.UNREACHABLE);
            assertThat(service.endpoints().get(2).badMacs()).isPositive();
        }
        assertThat(slow.requestsPerRound()).hasSizeGreaterThan(1).allMatch(count -> count <= 20);
        assertThat(lying.requestsPerRound()).hasSizeGreaterThan(1).allMatch(count -> count <= 30);
        assertThat(notices).map(ServiceException::reason).contains(Reason.INVALID_ANSWER, Reason.NOT_ACCEPTED);
    }

    @Test
    void throttledRequestsOutwaitTheSendTimeout() throws IOException {
        SandboxGateway gateway = add(Fixtures.quick());
        options.sendTimeout(Duration.ofMillis(50)).maxRequestsPerRound(1);
        try (var service = whenUp(SigningService.open(endpoints(), options.build()))) {
            var requests = IntStream.range(0, 5)
                    .mapToObj(i -> service.sign(hash(i), 0))
                    .toList();
            requests.get(3).cancel(false);

            assertThat(requests.get(4).join().documentHash()).isEqualTo(hash(4));
            assertThat(gateway.requestCount()).isEqualTo(4);
        }
    }

    @Test
    void aStuckGatewayHoldsUpNothingAndKeepsNoAnsweredRequestQueued() throws IOException {
        add(Fixtures.quick());
        SandboxGateway stuck = add(Fixtures.quick().maxRequests(2).round(Duration.ofSeconds(20)));
        stuck.hold();
        try (var service = whenUp(SigningService.open(endpoints(), options.build()))) {
            IntStream.range(0, 300)
                    .mapToObj(i -> service.sign(hash(i), 0))
                    .toList()
                    .forEach(ServiceRequest::join);

            await().until(() -> service.endpoints().get(1).queued() == 0);
            assertThat(service.endpoints().get(1).sent()).isEqualTo(2);
        }
    }

    @Test
    void aForgeryThatComesFirstLosesToTheHonestAnswer() throws Exception {
        SandboxGateway honest = add(Fixtures.quick());
        add(Fixtures.quick().faults(Faults.none().forgeries(1)));
        var trusted = VerificationContext.empty().withPublicationsFile(Fixtures.publications(honest));
        try (var signing = SigningService.open(endpoints(), options.build());
                var extending = ExtendingService.open(endpoints(), options.build())) {
            KsiSignature signature = afterTheForgery(signing, honest, () -> signing.sign(hash(1), 0, byKey(trusted)));
            PublicationRecord publication = honest.publish();
            KsiSignature extended = afterTheForgery(extending, honest, () -> extending.extend(signature, publication));

            signature.verify(Policy.KEY, trusted).requireOk();
            assertThat(extended.publicationRecord()).contains(publication);
        }
    }

    private static KsiSignature afterTheForgery(
            GatewayService service, SandboxGateway honest, Supplier<ServiceRequest<KsiSignature>> ask) {
        honest.hold();
        ServiceRequest<KsiSignature> request = ask.get();
        await().until(() -> service.endpoints().get(1).invalidAnswers() == 1);
        assertThat(request).isNotDone();
        honest.release();
        return request.join();
    }

    @Test
    void theLevelLimitFollowsTheGatewaysThatWork() throws IOException {
        SandboxGateway tall = add(Fixtures.quick().maxLevel(12));
        SandboxGateway low = add(Fixtures.quick().maxLevel(5));
        try (var service = whenUp(SigningService.open(endpoints(), options.build()))) {
            assertThat(service.maxLevel()).isEqualTo(12);
            service.sign(hash(1), 12).join();
            assertThat(low.requestCount()).isZero();

            tall.setOffline(true);

            ServiceException error = failure(service.sign(hash(2), 12));
            assertThat(error.reason()).isEqualTo(Reason.LEVEL_TOO_HIGH);
            assertThat(service.maxLevel()).isEqualTo(5);
        }
    }

    @Test
    void aRequestFailsWithTheErrorThatIsWorthARetryAndCarriesTheOthers() throws IOException {
        SandboxGateway failing = add(Fixtures.quick().faults(Faults.none().errors(1)));
        var stranger = Endpoint.of(failing.httpUrl(), "nobody", "wrong");
        try (var service = SigningService.open(List.of(stranger, failing.endpoint()), options.build())) {
            failing.hold();
            var request = service.sign(hash(1), 0);
            await().until(() -> service.endpoints().get(0).failed() == 1);
            failing.release();

            assertThat(failure(request).reason()).isEqualTo(Reason.GATEWAY_ERROR);
            assertThat(failure(request).getSuppressed())
                    .singleElement()
                    .asString()
                    .contains("login refused");
        }
    }

    @Test
    void aMergerOfOnesOwnDecidesTheLevel() throws IOException {
        add(Fixtures.quick().maxLevel(12));
        add(Fixtures.quick().maxLevel(5));
        options.configMerger(configs -> GatewayConfig.UNKNOWN.withMaxLevel(
                configs.stream().mapToInt(it -> it.maxLevel().orElse(0)).min().orElseThrow()));
        try (var service = whenUp(SigningService.open(endpoints(), options.build()))) {
            await().until(() -> service.maxLevel() == 5);
        }
    }

    private static AnswerCheck<KsiSignature> byKey(VerificationContext trusted) {
        return signature -> CompletableFuture.runAsync(
                () -> signature.verify(Policy.KEY, trusted).requireOk());
    }

    private static SigningService whenUp(SigningService service) {
        await().until(() ->
                service.endpoints().stream().map(EndpointStatus::state).allMatch(State.UP::equals));
        return service;
    }

    private SandboxGateway add(GatewayOptions settings) throws IOException {
        gateways.add(
                gateways.isEmpty()
                        ? SandboxGateway.start(directory, settings)
                        : gateways.get(0).sibling(settings));
        return gateways.get(gateways.size() - 1);
    }

    private List<Endpoint> endpoints() {
        return gateways.stream().map(SandboxGateway::endpoint).toList();
    }
}

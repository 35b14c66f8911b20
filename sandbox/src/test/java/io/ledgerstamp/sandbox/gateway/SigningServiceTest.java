package io.ledgerstamp.sandbox.gateway;

import static io.ledgerstamp.sandbox.gateway.Fixtures.await;
import static io.ledgerstamp.sandbox.gateway.Fixtures.failure;
import static io.ledgerstamp.sandbox.gateway.Fixtures.hash;
import static org.assertj.core.api.Assertions.assertThat;

import io.ledgerstamp.ksi.HashAlgorithm;
import io.ledgerstamp.ksi.service.Endpoint;
import io.ledgerstamp.ksi.service.EndpointStatus;
import io.ledgerstamp.ksi.service.EndpointStatus.State;
import io.ledgerstamp.ksi.service.ServiceException;
import io.ledgerstamp.ksi.service.ServiceException.Reason;
import io.ledgerstamp.ksi.service.ServiceListener;
import io.ledgerstamp.ksi.service.ServiceOptions;
import io.ledgerstamp.ksi.service.ServiceRequest.RequestState;
import io.ledgerstamp.ksi.service.SigningService;
import io.ledgerstamp.sandbox.gateway.Fixtures.Transport;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Our client against one sandbox gateway. */
class SigningServiceTest {
    private SandboxGateway gateway;

    @BeforeEach
    void start(@TempDir Path directory) throws IOException {
        gateway = SandboxGateway.start(directory, Fixtures.quick());
    }

    @AfterEach
    void stop() {
        gateway.close();
    }

    @ParameterizedTest
    @EnumSource
    void manyRequestsAwaitTheirAnswersAtOnce(Transport transport) {
        var options =
                ServiceOptions.builder().hmacAlgorithm(HashAlgorithm.SHA_512).build();
        try (var service = SigningService.open(transport.to(gateway), options)) {
            gateway.hold();
            var requests = IntStream.range(0, 100)
                    .mapToObj(i -> service.sign(hash(i), i % 21))
                    .toList();
            await().until(() -> gateway.requestCount() == 100);
            assertThat(requests).allMatch(it -> it.requestState() == RequestState.WAITING_FOR_RESPONSE);
            assertThat(service.pendingCount()).isEqualTo(100);

            gateway.release();

            IntStream.range(0, 100)
                    .forEach(i ->
                            assertThat(requests.get(i).join().documentHash()).isEqualTo(hash(i)));
            assertThat(service.pendingCount()).isZero();
        }
    }

    @ParameterizedTest
    @EnumSource
    void eachFaultIsATypedErrorAndIsCounted(Transport transport) {
        try (var service = SigningService.open(transport.to(gateway), ServiceOptions.defaults())) {
            assertThat(failUnder(service, Faults.none().badMacs(1))).hasMessageEndingWith("a wrong MAC");
            assertThat(failUnder(service, Faults.none().wrongAnswers(1))).hasMessageEndingWith("instead of " + hash(0));
            assertThat(failUnder(service, Faults.none().errors(1)).reason()).isEqualTo(Reason.GATEWAY_ERROR);
            assertThat(status(service).state()).isEqualTo(State.FAILING);
            assertThat(failUnder(service, Faults.none().drops(1)).reason()).isEqualTo(Reason.UNREACHABLE);

            gateway.setFaults(Faults.none());
            service.sign(hash(0)).join();

            assertThat(status(service))
                    .returns(State.UP, EndpointStatus::state)
                    .returns(1L, EndpointStatus::badMacs)
                    .returns(1L, EndpointStatus::invalidAnswers)
                    .returns(4L, EndpointStatus::failed)
                    .returns(1L, EndpointStatus::answered);
        }
    }

    @ParameterizedTest
    @EnumSource
    void theServiceComesBackWithTheGateway(Transport transport) {
        List<Boolean> connections = new CopyOnWriteArrayList<>();
        ServiceListener listener = new ServiceListener() {
            @Override
            public void onConnection(Endpoint endpoint, boolean connected) {
                connections.add(connected);
                if (connections.size() == 1) {
                    throw new IllegalStateException("a listener's fault must not harm the service");
                }
            }
        };
        try (var service = SigningService.open(
                transport.to(gateway),
                ServiceOptions.builder().listener(listener).build())) {
            service.sign(hash(1)).join();

            gateway.setOffline(true);
            await().until(() -> failure(service.sign(hash(2))).isRetryable()
                    && status(service).state() == State.UNREACHABLE);
            gateway.setOffline(false);

            await().until(() -> status(service).state() == State.UP);
            assertThat(service.sign(hash(3)).join().documentHash()).isEqualTo(hash(3));
            assertThat(connections).containsExactly(true, false, true);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aShrinkingLevelLimitIsLearnedAndObeyed(Transport transport) {
        try (var service = SigningService.open(transport.to(gateway), ServiceOptions.defaults())) {
            await().until(() -> service.maxLevel() == 20);

            gateway.setLimits(4, 1000);

            assertThat(failure(service.sign(hash(1), 9)).reason()).isEqualTo(Reason.LEVEL_TOO_HIGH);
            assertThat(service.maxLevel()).isEqualTo(4);
            assertThat(service.sign(hash(1), 4).join().documentHash()).isEqualTo(hash(1));
        }
    }

    @Test
    void aPushedConfigurationAppliesToRequestsThatAreAlreadyQueued() {
        gateway.setLimits(20, 1);
        var options =
                ServiceOptions.builder().sendTimeout(Duration.ofSeconds(30)).build();
        try (var service = SigningService.open(List.of(gateway.endpoint()), options)) {
            var requests = IntStream.range(0, 200)
                    .mapToObj(i -> service.sign(hash(i), i == 199 ? 9 : 0))
                    .toList();
            requests.get(0).join();

            gateway.setLimits(3, 1000);

            assertThat(failure(requests.get(199)).status())
                    .as("refused without being sent")
                    .isEmpty();
            assertThat(requests.get(198)).succeedsWithin(Duration.ofSeconds(10));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aWrongKeyIsReportedAsSuchAndNeverShown(Transport transport) {
        var wrong = Endpoint.of(transport.to(gateway).get(0).name(), gateway.user(), "s3cret");
        try (var service = SigningService.open(List.of(wrong), ServiceOptions.defaults())) {
            ServiceException error = failure(service.sign(hash(1), 0));

            assertThat(error.reason()).isEqualTo(Reason.CREDENTIALS);
            assertThat(error.isRetryable()).isFalse();
            assertThat(status(service).state()).isEqualTo(State.CREDENTIALS_REFUSED);
            assertThat(error + " " + service.endpoints()).contains(wrong.name()).doesNotContain("s3cret");
            assertThat(gateway.requestCount()).isZero();
        }
    }

    @Test
    void aGatewayThatFailedOnceDoesNotStayFailingForWantOfRequests() {
        try (var service = SigningService.open(List.of(gateway.endpoint()), ServiceOptions.defaults())) {
            failUnder(service, Faults.none().errors(1));
            assertThat(status(service).state()).isEqualTo(State.FAILING);

            await().until(() -> status(service).state() == State.UP);
            assertThat(status(service).connections()).isEqualTo(1);
        }
    }

    private ServiceException failUnder(SigningService service, Faults faults) {
        gateway.setFaults(faults);
        ServiceException error = failure(service.sign(hash(0), 0));
        assertThat(error.isRetryable()).isTrue();
        return error;
    }

    private static EndpointStatus status(SigningService service) {
        return service.endpoints().get(0);
    }
}

package io.ledgerstamp.app.anchor.rfc3161;

import io.ledgerstamp.app.config.AnchorSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.evidence.internal.timestamp.AuthorityTrust;
import io.ledgerstamp.evidence.internal.timestamp.EvidenceRecord;
import io.ledgerstamp.evidence.internal.timestamp.TimeStampVerdict;
import io.ledgerstamp.evidence.internal.timestamp.TokenRequest;
import io.ledgerstamp.internal.Backoff;
import io.ledgerstamp.internal.BoundedBody;
import io.ledgerstamp.internal.Futures;
import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One time-stamp authority over HTTP. After a failure it rests, for longer each time and for as long as it asks. Thread-safe. */
final class Authority {
    /** The largest real reply that we know has 19 kB. */
    static final int MAX_REPLY_BYTES = 64 << 10;

    private static final Logger LOG = LoggerFactory.getLogger(Authority.class);
    private static final Duration LONGEST_RETRY_AFTER = Duration.ofDays(1);
    private static final int LONGEST_REST_IN_INTERVALS = 8;

    private final String name;
    private final HttpClient client;
    private final HttpRequest.Builder request;
    private final Duration timeout;
    private final @Nullable String policy;
    private final AuthorityTrust trust;
    private final Backoff rests;

    private int failuresInRow;
    private Instant restsUntil = Instant.EPOCH;
    private AuthorityStatus status;

    Authority(String name, HttpClient client, HttpRequest.Builder request, AuthorityTrust trust, Settings settings) {
        Duration interval = settings.get(AnchorSettings.INTERVAL);
        this.name = name;
        this.client = client;
        this.request = request.header("Content-Type", "application/timestamp-query");
        this.timeout = settings.get(AnchorSettings.TIMEOUT);
        this.policy = settings.find(AnchorSettings.POLICY).orElse(null);
        this.trust = trust;
        this.rests = new Backoff(interval, interval.multipliedBy(LONGEST_REST_IN_INTERVALS));
        this.status = new AuthorityStatus(name, null, null, 0, 0);
    }

    synchronized AuthorityStatus status() {
        return status;
    }

    synchronized boolean isResting() {
        return Instant.now().isBefore(restsUntil);
    }

    /** Gives a token that has been verified, or nothing once the failure is logged. It ends within the time-out. */
    CompletableFuture<Optional<TimeStampVerdict>> stamp(byte[] hash) {
        TokenRequest asked = new TokenRequest(hash, policy);
        CompletableFuture<HttpResponse<byte[]>> call = client.sendAsync(
                request.copy()
                        .POST(HttpRequest.BodyPublishers.ofByteArray(asked.bytes()))
                        .build(),
                info -> new BoundedBody(MAX_REPLY_BYTES));
        // The request's own time-out would end with the headers, and a body can stall too.
        return call.copy()
                .orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
                .thenApply(response -> asked.accept(replyIn(response), trust))
                .handle((token, failure) -> {
                    call.cancel(true);
                    return failure == null ? answered(token) : failed(Futures.unwrap(failure));
                });
    }

    private byte[] replyIn(HttpResponse<byte[]> response) {
        response.headers().firstValue("Retry-After").flatMap(Authority::timeIn).ifPresent(this::restUntil);
        if (response.statusCode() != 200) {
            throw new IllegalArgumentException("HTTP status " + response.statusCode()
                    + (response.statusCode() == 401 || response.statusCode() == 403
                            ? "; check the login or the client certificate"
                            : ""));
        }
        if (!EvidenceRecord.resembles(response.body())) {
            throw new IllegalArgumentException(
                    "the answer is no time-stamp reply, but " + response.body().length + " bytes of "
                            + response.headers().firstValue("Content-Type").orElse("no type"));
        }
        return response.body();
    }

    private synchronized Optional<TimeStampVerdict> answered(TimeStampVerdict token) {
        if (failuresInRow > 0) {
            LOG.info("The time-stamp authority {} answers again", name);
        }
        failuresInRow = 0;
        status = new AuthorityStatus(name, null, token.validUntil(), status.answered() + 1, status.failed());
        return Optional.of(token);
    }

    private synchronized Optional<TimeStampVerdict> failed(Throwable failure) {
        String problem = "the time-stamp authority " + name + " gave no usable token: " + describe(failure);
        LOG.warn("Will ask again, as {}", problem);
        restUntil(Instant.now().plus(rests.after(++failuresInRow)));
        status = new AuthorityStatus(name, problem, status.validUntil(), status.answered(), status.failed() + 1);
        return Optional.empty();
    }

    private synchronized void restUntil(Instant time) {
        restsUntil = Collections.max(
                List.of(restsUntil, Collections.min(List.of(time, Instant.now().plus(LONGEST_RETRY_AFTER)))));
    }

    private String describe(Throwable failure) {
        if (failure instanceof TimeoutException) {
            return "its reply did not end within " + AnchorSettings.TIMEOUT;
        }
        return failure instanceof ConnectException ? "no connection could be made" : Futures.describe(failure);
    }

    /** A number of seconds, or a date. */
    private static Optional<Instant> timeIn(String retryAfter) {
        try {
            return Optional.of(
                    retryAfter.matches("\\d{1,12}")
                            ? Instant.now().plusSeconds(Long.parseLong(retryAfter))
                            : ZonedDateTime.parse(retryAfter, DateTimeFormatter.RFC_1123_DATE_TIME)
                                    .toInstant());
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }
}

package io.ledgerstamp.app.kafka.query;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.apache.kafka.streams.state.HostInfo;
import org.jspecify.annotations.Nullable;

/** Sends queries to other instances. It follows no redirect and uses no proxy, so the token goes only to them. */
public final class Peers {
    public static final String PATH = "/internal/v1/query";

    private final @Nullable SSLContext tls;
    private final @Nullable String token;
    private @Nullable HttpClient client;

    public Peers(@Nullable SSLContext tls, @Nullable String token) {
        this.tls = tls;
        this.token = token;
    }

    /** Sends at once. The supplier waits for the answers, or throws {@link UnavailableException}. */
    <A> Supplier<List<A>> ask(HostInfo peer, ForwardedQuery query, Class<A> answerType, Deadline deadline) {
        CompletableFuture<HttpResponse<byte[]>> reply =
                client().sendAsync(request(peer, query, deadline.remaining()), HttpResponse.BodyHandlers.ofByteArray());
        return () -> {
            HttpResponse<byte[]> response = await(peer, reply, deadline);
            if (response.statusCode() != 200) {
                throw unavailable(peer, refusal(response.statusCode()), null);
            }
            try {
                List<A> answers =
                        ForwardedQuery.JSON.readerForListOf(answerType).readValue(response.body());
                if (answers.size() != query.partitions().size()) {
                    throw unavailable(peer, "did not answer for every partition", null);
                }
                return answers;
            } catch (IOException e) {
                throw unavailable(peer, "gave an unreadable answer", e);
            }
        };
    }

    /** Made on first use: a lone instance never needs its threads. */
    private synchronized HttpClient client() {
        client = client == null ? newClient(tls) : client;
        return client;
    }

    public static HttpClient newClient(@Nullable SSLContext tls) {
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).proxy(HttpClient.Builder.NO_PROXY);
        return (tls == null ? builder : builder.sslContext(tls)).build();
    }

    private HttpRequest request(HostInfo peer, ForwardedQuery query, Duration timeout) {
        try {
            URI uri = new URI(tls == null ? "http" : "https", null, peer.host(), peer.port(), PATH, null, null);
            HttpRequest.Builder request = HttpRequest.newBuilder(uri)
                    .timeout(timeout)
                    .header("Content-Type", "application/json")
                    .POST(HttpRequest.BodyPublishers.ofByteArray(ForwardedQuery.JSON.writeValueAsBytes(query)));
            return (token == null ? request : request.header("Authorization", "Bearer " + token)).build();
        } catch (URISyntaxException | IOException e) {
            throw unavailable(peer, "cannot be addressed; check its http.advertised.host", e);
        }
    }

    private static HttpResponse<byte[]> await(
            HostInfo peer, CompletableFuture<HttpResponse<byte[]>> reply, Deadline deadline) {
        try {
            return reply.get(deadline.remaining().toNanos(), TimeUnit.NANOSECONDS);
        } catch (ExecutionException e) {
            throw unavailable(
                    peer,
                    e.getCause() instanceof SSLException
                            ? "failed the TLS handshake; check http.tls.trust and http.advertised.host"
                            : "did not answer",
                    e.getCause());
        } catch (TimeoutException e) {
            throw unavailable(peer, "did not answer", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UnavailableException("the instance is stopping", e);
        } finally {
            reply.cancel(true);
        }
    }

    private static String refusal(int status) {
        return switch (status) {
            case 401 -> "refused our token; http.token must be the same on all instances";
            case 503 -> "is rebalancing, restoring or stopping";
            default -> "answered with status " + status;
        };
    }

    private static UnavailableException unavailable(HostInfo peer, String problem, @Nullable Throwable cause) {
        return new UnavailableException("instance " + peer.host() + ":" + peer.port() + " " + problem, cause);
    }
}

package io.ledgerstamp.app.http;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.ledgerstamp.app.config.HttpSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.kafka.query.Peers;
import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import io.ledgerstamp.internal.BoundedBody;
import io.ledgerstamp.ledger.Hash256;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Asks the instance that the settings name, if they name one. What it answers only tells a command where to look. */
public final class RunningInstance {
    static final String PLACES = "/internal/transactions/{hash}/places";

    private static final int MAX_ANSWER_BYTES = 1 << 20;

    private final Settings settings;
    private final Consumer<String> notes;
    private @Nullable HttpClient client;

    /** The notes hear why an instance was of no help. */
    public RunningInstance(Settings settings, Consumer<String> notes) {
        this.settings = settings;
        this.notes = notes;
    }

    /** Where the transaction was read within {@code lookup.retention}; nowhere if no instance can tell. */
    public List<RecordPlace> placesOf(Hash256 hash) {
        if (Stream.of(HttpSettings.PORT, HttpSettings.ADVERTISED_HOST).noneMatch(settings::isGiven)
                || settings.get(HttpSettings.PORT) == 0) {
            return List.of();
        }
        Optional<SSLContext> tls = Tls.clientContext(settings);
        String host = settings.find(HttpSettings.ADVERTISED_HOST)
                .orElseGet(() -> settings.get(HttpSettings.HOST).replaceFirst("^(0\\.0\\.0\\.0|::)$", "localhost"));
        String problem;
        try {
            URI uri = new URI(
                    tls.isEmpty() ? "http" : "https",
                    null,
                    host,
                    settings.get(HttpSettings.PORT),
                    PLACES.replace("{hash}", hash.toString()),
                    null,
                    null);
            HttpResponse<byte[]> answer = get(uri, tls);
            if (answer.statusCode() == 200) {
                return List.of(new ObjectMapper().readValue(answer.body(), RecordPlace[].class));
            }
            problem = answer.statusCode() == 401 ? "refused http.token" : "answered with status " + answer.statusCode();
        } catch (URISyntaxException | CompletionException e) {
            problem = "did not answer";
        } catch (IOException e) {
            problem = "gave an unreadable answer";
        }
        notes.accept("The instance at " + host + ":" + settings.get(HttpSettings.PORT) + " " + problem
                + ", so all batches are read.");
        return List.of();
    }

    private HttpResponse<byte[]> get(URI uri, Optional<SSLContext> tls) {
        HttpRequest.Builder request = HttpRequest.newBuilder(uri);
        settings.find(HttpSettings.TOKEN).ifPresent(token -> request.header("Authorization", "Bearer " + token));
        client = client == null ? Peers.newClient(tls.orElse(null)) : client;
        return client.sendAsync(request.build(), info -> new BoundedBody(MAX_ANSWER_BYTES))
                .orTimeout(settings.get(HttpSettings.TIMEOUT).toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }
}

package io.ledgerstamp.app.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ledgerstamp.app.config.HttpSettings;
import io.ledgerstamp.app.config.Settings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;

/** A client for tests. It holds every answer to {@link #get} against {@code openapi.json}. */
public final class ApiClient {
    private static final ObjectMapper JSON = new ObjectMapper();

    public record Reply(HttpResponse<byte[]> response) {
        public int status() {
            return response.statusCode();
        }

        public String header(String name) {
            return response.headers().firstValue(name).orElse("");
        }

        public String text() {
            return new String(response.body(), UTF_8);
        }

        public JsonNode json() {
            return parse(response.body());
        }
    }

    private final URI server;
    private final Settings settings;
    private final HttpClient client;

    /** Takes the token and the trusted certificates from the settings. */
    public ApiClient(URI server, Settings settings) {
        this.server = server;
        this.settings = settings;
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).proxy(HttpClient.Builder.NO_PROXY);
        Tls.context(settings).ifPresent(builder::sslContext);
        this.client = builder.build();
    }

    /** The values as a response would show them. */
    public static List<JsonNode> asJson(List<?> values) {
        return values.stream().map(value -> parse(Json.bytes(value))).toList();
    }

    public Reply get(String path) {
        Reply reply = send(request(path));
        OpenApi.check(server.resolve(path).getPath(), reply);
        return reply;
    }

    Reply post(String path, String contentType, HttpRequest.BodyPublisher body) {
        Reply reply = send(request(path).header("Content-Type", contentType).POST(body));
        OpenApi.check(server.resolve(path).getPath(), reply);
        return reply;
    }

    /** The body of an answer that must be 200. */
    public JsonNode json(String path) {
        Reply reply = get(path);
        assertThat(reply.status()).as(reply.text()).isEqualTo(200);
        return reply.json();
    }

    HttpRequest.Builder request(String path) {
        HttpRequest.Builder request = HttpRequest.newBuilder(server.resolve(path));
        settings.find(HttpSettings.TOKEN).ifPresent(token -> request.header("Authorization", "Bearer " + token));
        return request;
    }

    Reply send(HttpRequest.Builder request) {
        return new Reply(client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray())
                .join());
    }

    private static JsonNode parse(byte[] body) {
        try {
            return JSON.readTree(body);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

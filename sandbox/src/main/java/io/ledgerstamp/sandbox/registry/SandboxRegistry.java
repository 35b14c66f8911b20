package io.ledgerstamp.sandbox.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.ledgerstamp.sandbox.host.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** The registry's HTTP server. It holds Avro schemas only, and deletes nothing. */
public final class SandboxRegistry implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int MAX_BODY_BYTES = 1 << 20;
    private static final int THREADS = 4;

    private final RegistryApi api;
    private final HttpServer server;
    private final ExecutorService workers = Executors.newFixedThreadPool(THREADS, task -> new Thread(task, "registry"));

    private SandboxRegistry(RegistryApi api, HttpServer server) {
        this.api = api;
        this.server = server;
    }

    /** Starts a registry on a free loopback port. */
    public static SandboxRegistry start(Path data) throws IOException {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        return start(data, new InetSocketAddress(loopback, Ports.free(loopback)));
    }

    /** Starts a registry that keeps its schemas in the given folder. */
    public static SandboxRegistry start(Path data, InetSocketAddress address) throws IOException {
        SchemaStore store = new SchemaStore(Files.createDirectories(data).resolve("schemas.json"));
        Ports.requireFree(address.getAddress(), address.getPort());
        SandboxRegistry registry = new SandboxRegistry(new RegistryApi(store), HttpServer.create(address, 0));
        registry.server.createContext("/", registry::handle);
        registry.server.setExecutor(registry.workers);
        registry.server.start();
        return registry;
    }

    /** The URL of the address that it listens on. */
    public String url() {
        InetSocketAddress address = server.getAddress();
        return "http://" + Ports.authority(address.getAddress().getHostAddress(), address.getPort());
    }

    @Override
    public void close() {
        server.stop(0);
        workers.shutdown();
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            try {
                reply(exchange, 200, api.answer(exchange.getRequestMethod(), path(exchange), body(exchange)));
            } catch (RegistryError e) {
                reply(exchange, e.status(), Map.of("error_code", e.code(), "message", String.valueOf(e.getMessage())));
            }
        }
    }

    private static List<String> path(HttpExchange exchange) {
        return Arrays.stream(exchange.getRequestURI().getRawPath().split("/"))
                .filter(segment -> !segment.isEmpty())
                .map(segment -> URLDecoder.decode(segment.replace("+", "%2B"), UTF_8))
                .toList();
    }

    private static JsonNode body(HttpExchange exchange) throws IOException {
        byte[] body = exchange.getRequestBody().readNBytes(MAX_BODY_BYTES + 1);
        if (body.length > MAX_BODY_BYTES) {
            throw new RegistryError(RegistryError.TOO_LARGE, "The body is larger than " + MAX_BODY_BYTES + " bytes");
        }
        try {
            return JSON.readTree(body);
        } catch (JsonProcessingException e) {
            throw new RegistryError(RegistryError.BAD_REQUEST, "The body is not JSON: " + e.getOriginalMessage());
        }
    }

    private static void reply(HttpExchange exchange, int status, Object answer) throws IOException {
        byte[] body = JSON.writeValueAsBytes(answer);
        exchange.getResponseHeaders().set("Content-Type", "application/vnd.schemaregistry.v1+json");
        if (exchange.getRequestMethod().equals("HEAD")) {
            exchange.sendResponseHeaders(status, -1);
            return;
        }
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
    }
}

package io.ledgerstamp.cli.replay;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.Javalin;
import io.javalin.http.Context;
import io.javalin.websocket.WsMessageContext;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;

/** A node on loopback that serves given ledgers over WebSocket and JSON-RPC, in the envelopes of rippled's server. */
public final class ReplayNode implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** @param whole whether a ledger's transactions are asked for, and not only its header */
    public record Request(String command, long index, boolean whole, boolean hasMarker) {}

    private final Answers answers = new Answers();
    private final Set<String> logins = ConcurrentHashMap.newKeySet();
    private final CompletableFuture<Void> closed = new CompletableFuture<>();
    private final Javalin server;
    private volatile Function<Request, Fault> faults = request -> Fault.NONE;

    public ReplayNode(List<Ledger> ledgers) {
        answers.add(ledgers);
        server = Javalin.create(config -> {
                    config.startup.showJavalinBanner = false;
                    config.startup.showOldJavalinVersionWarning = false;
                    config.routes.post("/*", this::post);
                    config.routes.ws("/*", socket -> {
                        socket.onConnect(context -> logins.add(String.valueOf(context.header("Authorization"))));
                        socket.onMessage(this::message);
                    });
                })
                .start("127.0.0.1", 0);
    }

    public String url(String scheme) {
        return scheme + "://127.0.0.1:" + server.port();
    }

    /** The Authorization headers seen. */
    public Set<String> logins() {
        return logins;
    }

    public void validate(List<Ledger> more) {
        answers.add(more);
    }

    public ReplayNode onNetwork(long id) {
        answers.networkId = id;
        return this;
    }

    public ReplayNode asClio() {
        answers.clio = true;
        return this;
    }

    /** Without its rippled, Clio still serves the ledgers that it has, but reports no network id. */
    public ReplayNode reachingItsRippled(boolean reaches) {
        answers.reachesRippled = reaches;
        return this;
    }

    public ReplayNode withPagesOf(int objects) {
        answers.pageLimit = objects;
        return this;
    }

    public ReplayNode failing(Function<Request, Fault> choice) {
        faults = choice;
        return this;
    }

    @Override
    public void close() {
        closed.complete(null);
        server.stop();
    }

    private Fault faultFor(String command, JsonNode parameters) {
        return faults.apply(new Request(
                command,
                parameters.path("ledger_index").asLong(),
                parameters.has("transactions"),
                parameters.has("marker")));
    }

    private void post(Context context) throws IOException {
        logins.add(String.valueOf(context.header("Authorization")));
        JsonNode request = JSON.readTree(context.body());
        String command = request.path("method").asText();
        JsonNode parameters = request.path("params").path(0);
        Fault fault = faultFor(command, parameters);
        switch (fault) {
            case DROP ->
                ServletContextRequest.getServletContextRequest(context.req())
                        .getConnectionMetaData()
                        .getConnection()
                        .getEndPoint()
                        .close();
            case SILENCE -> context.future(() -> closed);
            case SLOW_DOWN -> context.status(503).result("Server is overloaded");
            default -> {
                ObjectNode result = answers.to(command, parameters, fault);
                result.putIfAbsent("status", result.textNode("success"));
                context.result(JSON.createObjectNode().set("result", result).toString());
            }
        }
    }

    private void message(WsMessageContext context) throws IOException {
        JsonNode request = JSON.readTree(context.message());
        String command = request.path("command").asText();
        Fault fault = faultFor(command, request);
        switch (fault) {
            case DROP -> context.session.disconnect();
            case SILENCE -> {}
            case SLOW_DOWN -> {
                context.send(Answers.error("slowDown").toString());
                context.closeSession(1008, "threshold exceeded");
            }
            default -> {
                ObjectNode result = answers.to(command, request, fault);
                ObjectNode answer = result.has("error")
                        ? result.set("request", request)
                        : JSON.createObjectNode().put("status", "success").set("result", result);
                context.send(answer.put("type", "response")
                        .set("id", request.get("id"))
                        .toString());
            }
        }
    }
}

package io.ledgerstamp.app.http;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import io.javalin.security.RouteRole;
import io.ledgerstamp.app.kafka.query.Peers;
import io.ledgerstamp.app.kafka.query.UnavailableException;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The table of routes, and what holds for all of them. A new route also goes into {@code openapi.json}. */
record Routes(RoutesConfig routes, Supplier<Optional<Backend>> backend) {
    private static final Logger LOG = LoggerFactory.getLogger(Routes.class);
    private static final String STARTING = "the application is starting";

    private interface BackedHandler {
        void handle(Backend backend, Context context) throws IOException;
    }

    static void register(RoutesConfig config, Supplier<Optional<Backend>> backend, @Nullable String token) {
        config.before(
                context -> context.header("X-Content-Type-Options", "nosniff").header("Cache-Control", "no-store"));
        if (token != null) {
            config.beforeMatched(context -> Access.check(context, token));
        }
        Routes routes = new Routes(config, backend);
        routes.addRoutes();
        routes.addErrorHandlers();
    }

    private void addRoutes() {
        get("/v1/keylets/first", backed(KeyletRoutes::first));
        get("/v1/keylets", backed(KeyletRoutes::page));
        get("/v1/keylets/{keylet}/history", backed(KeyletRoutes::history));
        get("/v1/accounts/{address}/objects", backed(KeyletRoutes::objects));
        get("/v1/accounts/{address}/transactions", backed(KeyletRoutes::transactions));
        get("/v1/transactions/{hash}", backed(StampRoutes::transaction));
        get("/v1/transactions/{hash}/signature", backed(StampRoutes::transactionSignature));
        get("/v1/transactions/{hash}/evidence-record", backed(StampRoutes::transactionEvidenceRecord));
        get("/v1/transactions/{hash}/xpop", backed(LedgerRoutes::xpop));
        get("/v1/records/{topic}/{partition}/{offset}", backed(StampRoutes::sourceRecord));
        get("/v1/records/{topic}/{partition}/{offset}/signature", backed(StampRoutes::sourceRecordSignature));
        get(
                "/v1/records/{topic}/{partition}/{offset}/evidence-record",
                backed(StampRoutes::sourceRecordEvidenceRecord));
        get("/v1/records/{topic}/{partition}/{offset}/transaction", backed(ConsoleRoutes::transaction));
        get("/v1/accounts/{address}", ConsoleRoutes::account);
        routes.post("/v1/verify", backed(ConsoleRoutes::verify));
        get("/v1/status", backed(OperationsRoutes::status));
        get("/metrics", backed(OperationsRoutes::metrics));
        get("/openapi.json", OperationsRoutes::openApi);
        get(
                "/health/live",
                context -> OperationsRoutes.probe(
                        backend.get().flatMap(served -> served.application().whyNotLive()), context),
                Access.OPEN);
        get(
                "/health/ready",
                backed((served, context) ->
                        OperationsRoutes.probe(served.application().whyNotReady(), context)),
                Access.OPEN);
        get("/", ConsoleFiles::page, Access.OPEN);
        get("/console/<file>", ConsoleFiles::file, Access.OPEN);
        get("/internal/console/features", backed(ConsoleRoutes::features));
        get("/internal/console/chains", backed(ChainRoutes::chains));
        get("/internal/console/chains/{topic}/{partition}", backed(ChainRoutes::batches));
        get("/internal/console/chains/{topic}/{partition}/{sequence}", backed(ChainRoutes::records));
        get("/internal/console/events/{topic}/{partition}/{offset}", backed(ConsoleRoutes::event));
        get("/internal/console/accounts/{address}", backed(ConsoleRoutes::accountTransactions));
        get("/internal/console/ctids/{ctid}", backed(ConsoleRoutes::ctid));
        get("/internal/console/rejections", backed(ConsoleRoutes::rejections));
        get("/internal/console/activity", backed(ConsoleRoutes::activity));
        get("/internal/console/entry-types", backed(ConsoleRoutes::entryTypes));
        get(RunningInstance.PLACES, backed(StampRoutes::places));
        routes.post(Peers.PATH, backed(OperationsRoutes::peerQuery));
    }

    private void addErrorHandlers() {
        routes.exception(Problem.class, Problem::send);
        routes.exception(UnavailableException.class, (e, context) -> {
            LOG.debug("Answering 503", e);
            Problem.unavailable(String.valueOf(e.getMessage())).send(context);
        });
        routes.exception(HttpResponseException.class, (e, context) -> {
            if (e.getStatus() == 405) {
                context.header("Allow", String.join(", ", e.getDetails().values()));
            }
            new Problem(e.getStatus(), "the request fits no route; /openapi.json lists them").send(context);
        });
        routes.exception(Exception.class, (e, context) -> {
            LOG.error("A request failed", e);
            new Problem(500, "the request failed; the instance's log has the cause").send(context);
        });
    }

    /** Javalin would answer a HEAD request with 200 without running the handler. */
    private void get(String path, Handler handler, RouteRole... roles) {
        routes.get(path, handler, roles).head(path, handler, roles);
    }

    private Handler backed(BackedHandler handler) {
        return context -> handler.handle(backend.get().orElseThrow(() -> Problem.unavailable(STARTING)), context);
    }
}

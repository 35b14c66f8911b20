package io.ledgerstamp.app.http;

import io.javalin.Javalin;
import io.ledgerstamp.app.config.HttpSettings;
import io.ledgerstamp.app.config.LedgerSettings;
import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.kafka.query.Peers;
import io.ledgerstamp.app.kafka.query.QueryRouter;
import io.ledgerstamp.app.kafka.query.QueryType;
import io.ledgerstamp.app.stamping.StampQueries;
import io.ledgerstamp.app.xrpl.index.KeyletIndex;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.streams.state.HostInfo;
import org.jspecify.annotations.Nullable;

/**
 * The HTTP server. It is bound before the Kafka Streams clients are made, because they tell the group its port. Until
 * {@link #serve} it is live, and answers 503 to whatever needs the application.
 */
public final class HttpServer implements AutoCloseable {
    static final int MAX_BODY_BYTES = 64 << 10;

    private final Listener listener;
    private final @Nullable String token;
    private final Javalin javalin;
    private volatile @Nullable Backend backend;

    private HttpServer(Settings settings) {

        this.listener = Listener.of(settings, HttpSettings.PORT);
        this.token = settings.find(HttpSettings.TOKEN).orElse(null);
        this.javalin = listener.create(config -> {
            config.http.maxRequestSize = MAX_BODY_BYTES;
            Routes.register(config.routes, () -> Optional.ofNullable(backend), token);
        });
    }

    /** Checks the settings, and gives the address at which it would listen. */
    public static InetSocketAddress check(Settings settings) {
        Listener listener = Listener.of(settings, HttpSettings.PORT);
        return new InetSocketAddress(listener.address(), listener.port());
    }

    /** Starts listening. Throws {@link SettingException} if the settings are unsafe or the address cannot be had. */
    public static HttpServer bind(Settings settings) {
        HttpServer server = new HttpServer(settings);
        server.listener.start(server.javalin);
        return server;
    }

    /** The value for {@code application.server}. */
    public String advertisedAddress() {
        String host = listener.advertisedHost();
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + javalin.port();
    }

    /** Without a path. */
    public URI uri() {
        return URI.create((listener.tls() == null ? "http://" : "https://") + advertisedAddress());
    }

    /** Takes the settings again, since the input limit is known only once the topics are. */
    public void serve(ServedApplication application, Settings settings) {

        List<QueryType<?, ?>> types = new ArrayList<>(KeyletIndex.QUERY_TYPES);
        types.addAll(StampQueries.QUERY_TYPES);
        QueryRouter router = new QueryRouter(
                application::pipeline,
                types,
                HostInfo.buildFromEndpoint(advertisedAddress()),
                new Peers(listener.tls(), token));
        backend = new Backend(
                application,
                KeyletIndex.of(settings),
                router,
                new ConsoleRoutes(settings, application),
                new RecordRounds(settings, application.verifier().authorities()),
                new LedgerRoutes(settings, application),
                settings.get(LedgerSettings.ENABLED) ? TopicNames.of(settings).raw() : null,
                settings.get(HttpSettings.TIMEOUT));
    }

    @Override
    public void close() {
        javalin.stop();
        Backend served = backend;
        if (served != null) {
            served.console().close();
            served.rounds().close();
            served.ledgers().close();
        }
    }
}

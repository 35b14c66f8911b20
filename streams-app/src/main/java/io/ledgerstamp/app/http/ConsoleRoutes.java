package io.ledgerstamp.app.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import io.ledgerstamp.app.config.AnchorSettings;
import io.ledgerstamp.app.config.HttpSettings;
import io.ledgerstamp.app.config.LedgerSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.kafka.query.Deadline;
import io.ledgerstamp.app.stamping.RecordStatus;
import io.ledgerstamp.app.stamping.StampQueries;
import io.ledgerstamp.app.xrpl.RecordLookup;
import io.ledgerstamp.app.xrpl.index.HistoryEntry;
import io.ledgerstamp.app.xrpl.index.KeyletIndex;
import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import io.ledgerstamp.evidence.internal.batch.SourceRecord;
import io.ledgerstamp.internal.Daemons;
import io.ledgerstamp.internal.Hex;
import io.ledgerstamp.ledger.CodeTable;
import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.Keylet;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The routes that the console needs beyond those of the stores, and the threads behind them. */
final class ConsoleRoutes implements AutoCloseable {
    private static final int MAX_VALUE_BYTES = 256 << 10;

    /** What the deployment has for the console to show. */
    record Features(boolean ledger, boolean index, List<String> anchors) {}

    /** In hex, and null where it is absent or too long. */
    record Event(@Nullable String key, @Nullable String value, int valueBytes) {}

    /** The transaction is null where its record is no longer known or kept. */
    record AccountRow(HistoryEntry entry, @Nullable JsonNode transaction) {}

    private final Features features;
    private final Predicate<String> showsValues;

    private final CodeTable entryTypes;
    private final RecordLookup records;
    private final Activity activity;
    private final VerifyRoute verify;
    private final Workers readers;
    private final ScheduledExecutorService sampler =
            Executors.newSingleThreadScheduledExecutor(Daemons.named("http-activity"));
    private final ScheduledFuture<?> sampling;

    ConsoleRoutes(Settings settings, ServedApplication application) {
        Definitions definitions = LedgerSettings.definitions(settings);
        Duration timeout = settings.get(HttpSettings.TIMEOUT);
        entryTypes = definitions.ledgerEntryTypes();
        features = new Features(
                settings.get(LedgerSettings.ENABLED),
                KeyletIndex.of(settings).isPresent(),
                settings.get(AnchorSettings.ANCHORS).stream()
                        .map(anchor -> anchor.name().toLowerCase(Locale.ROOT))
                        .toList());
        showsValues = settings.find(HttpSettings.VALUE_TOPICS)
                .map(Pattern::asMatchPredicate)
                .orElse(topic -> false);
        records = new RecordLookup(settings, definitions, application.writerSchemas());
        activity = new Activity(application.metrics(), Instant.now());
        verify = new VerifyRoute(application.verifier(), timeout);
        readers = new Workers("reading from Kafka", timeout);
        long interval = Activity.INTERVAL.toMillis();
        sampling = sampler.scheduleWithFixedDelay(
                () -> activity.sample(Instant.now()), interval, interval, TimeUnit.MILLISECONDS);
    }

    static void verify(Backend backend, Context context) {
        backend.console().verify.handle(context);
    }

    static void transaction(Backend backend, Context context) {
        RecordStatus status = StampRoutes.findRecord(backend, context);
        RecordPlace at = status.source();
        if (!at.topic().equals(backend.ledgerTopic())) {
            throw Problem.notFound("the record is an event, not a transaction");
        }
        RecordLookup.Content content = read(
                        backend,
                        records -> Optional.ofNullable(
                                records.transactionsAt(List.of(at)).get(at)))
                .orElseThrow(() -> new Problem(410, "Kafka no longer has the source record"));
        // Other bytes must never be shown beside this stamp.
        if (status.hash() != null && content.hash() != null && !content.hash().equals(status.hash())) {
            throw new Problem(410, "Kafka has another transaction at that offset now; run audit on the topic");
        }
        Json.send(context, content);
    }

    /** Null for a topic whose values are not shown. */
    static void event(Backend backend, Context context) {
        RecordStatus status = StampRoutes.findRecord(backend, context);
        RecordPlace at = status.source();
        if (at.topic().equals(backend.ledgerTopic())
                || !backend.console().showsValues.test(at.topic())) {
            Json.send(context, NullNode.getInstance());
            return;
        }
        SourceRecord record = read(backend, records -> records.recordAt(at))
                .orElseThrow(() -> new Problem(410, "Kafka no longer has the source record"));
        if (!Hex.of(record.digests().value()).equals(status.documentSha256())) {
            throw new Problem(410, "Kafka has another value at that offset now; run audit on the topic");
        }
        Json.send(
                context,
                new Event(
                        shown(record.key()),
                        shown(record.value()),
                        record.value() == null ? -1 : record.value().length));
    }

    static void account(Context context) {
        Json.send(
                context,
                Map.of(
                        "keylet",
                        KeyletRoutes.rootOf(KeyletRoutes.account(context)).toString()));
    }

    /** Newest first, each with what its record says. */
    static void accountTransactions(Backend backend, Context context) {
        Optional<KeyletIndex.HistoryPage> page =
                KeyletRoutes.historyOf(KeyletRoutes.rootOf(KeyletRoutes.account(context)), true, backend, context);
        List<HistoryEntry> entries = page.map(KeyletIndex.HistoryPage::history).orElse(List.of());
        Deadline deadline = backend.deadline();
        Set<RecordPlace> places = entries.stream()
                .flatMap(entry -> StampQueries.placesOf(
                                backend.queries(),
                                Objects.requireNonNull(backend.ledgerTopic()),
                                Hex.parse(entry.transactionHash()),
                                deadline)
                        .stream()
                        .limit(1))
                .collect(Collectors.toSet());
        Map<String, JsonNode> byHash = new HashMap<>();
        read(backend, records -> records.transactionsAt(places)).values().stream()
                .flatMap(content -> Stream.ofNullable(content.transaction()))
                .forEach(found -> byHash.put(
                        found.path("hash").asText(),
                        ((ObjectNode) found)
                                .retain("type", "account", "amount", "delivered_amount", "result", "close_time")));
        Json.send(
                context,
                Json.tree(Map.of(
                                "transactions",
                                        entries.stream()
                                                .map(entry ->
                                                        new AccountRow(entry, byHash.get(entry.transactionHash())))
                                                .toList(),
                                "holes", backend.ledgers().holes(backend)))
                        .put("next", page.map(KeyletIndex.HistoryPage::next).orElse(null)));
    }

    static void ctid(Backend backend, Context context) {
        long ctid = ByteBuffer.wrap(Parameters.hex("ctid", context.pathParam("ctid"), Long.BYTES))
                .getLong();
        Json.send(
                context,
                read(backend, records -> records.placeOf(ctid))
                        .orElseThrow(() -> Problem.notFound("no transaction with that CTID was found")));
    }

    static void rejections(Backend backend, Context context) {
        Json.send(context, read(backend, RecordLookup::recentRejections));
    }

    static void features(Backend backend, Context context) {
        Json.send(context, backend.console().features);
    }

    static void activity(Backend backend, Context context) {
        Json.send(context, backend.console().activity.report());
    }

    /** The ledger entry types' names by their code in hex. */
    static void entryTypes(Backend backend, Context context) {
        CodeTable types = backend.console().entryTypes;
        Map<String, String> names = new TreeMap<>();
        for (String name : types.names()) {
            types.code(name).stream()
                    .filter(code -> code > Keylet.ANY_TYPE)
                    .forEach(code -> names.put("%04X".formatted(code), name));
        }
        Json.send(context, names);
    }

    private static <T> T read(Backend backend, Function<RecordLookup, T> reading) {
        return backend.console().readers.call(() -> reading.apply(backend.console().records));
    }

    private static @Nullable String shown(byte @Nullable [] bytes) {
        return bytes == null || bytes.length > MAX_VALUE_BYTES ? null : Hex.of(bytes);
    }

    @Override
    public void close() {
        sampling.cancel(false);
        sampler.shutdownNow();
        readers.close();
        verify.close();
    }
}

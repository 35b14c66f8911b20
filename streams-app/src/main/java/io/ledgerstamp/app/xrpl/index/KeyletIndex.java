package io.ledgerstamp.app.xrpl.index;

import io.ledgerstamp.app.config.IndexSettings;
import io.ledgerstamp.app.config.LedgerSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.kafka.query.Deadline;
import io.ledgerstamp.app.kafka.query.Queries;
import io.ledgerstamp.app.kafka.query.QueryType;
import io.ledgerstamp.internal.Hex;
import io.ledgerstamp.ledger.AccountId;
import io.ledgerstamp.ledger.AffectedKeylet.Action;
import io.ledgerstamp.ledger.CodeTable;
import io.ledgerstamp.ledger.Keylet;
import io.ledgerstamp.ledger.hook.HookResult;
import io.ledgerstamp.ledger.hook.Hooks;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Queries on the whole index. Each asks only the partitions that can hold its answer. */
public final class KeyletIndex {
    public static final int MAX_PAGE = 1_000;
    public static final int CURSOR_BYTES = ObjectHistory.POSITION_BYTES;

    private static final QueryType<RangeScan.Question, RangeScan.Answer> RANGE = new QueryType<>(
            "keylet-range",
            IndexProcessor.STORE,
            RangeScan.Question.class,
            RangeScan.Answer.class,
            (stores, question) -> RangeScan.answer(
                    stores.named(IndexProcessor.STORE),
                    stores.memory() instanceof EmptyRanges empty ? empty : new EmptyRanges(),
                    question));
    private static final QueryType<HistoryScan.Question, HistoryScan.Answer> HISTORY = new QueryType<>(
            "keylet-history",
            IndexProcessor.STORE,
            HistoryScan.Question.class,
            HistoryScan.Answer.class,
            (stores, question) -> HistoryScan.answer(stores.named(IndexProcessor.STORE), question, false));
    private static final QueryType<HistoryScan.Question, HistoryScan.Answer> LATEST = new QueryType<>(
            "keylet-history-newest-first",
            IndexProcessor.STORE,
            HistoryScan.Question.class,
            HistoryScan.Answer.class,
            (stores, question) -> HistoryScan.answer(stores.named(IndexProcessor.STORE), question, true));
    private static final QueryType<String, IndexStatus.Share> STATUS = new QueryType<>(
            "keylet-status",
            IndexProcessor.STORE,
            String.class,
            IndexStatus.Share.class,
            (stores, nothing) -> IndexStatus.Share.of(stores.named(IndexProcessor.STORE)));

    private static final QueryType<AsOfScan.Question, AsOfScan.Answer> AS_OF = new QueryType<>(
            "keylet-range-as-of",
            IndexProcessor.STORE,
            AsOfScan.Question.class,
            AsOfScan.Answer.class,
            (stores, question) -> AsOfScan.answer(stores.named(IndexProcessor.STORE), question));
    private static final QueryType<OwnedObjects.Question, OwnedObjects.Answer> OWNED = new QueryType<>(
            "keylet-owned",
            IndexProcessor.STORE,
            OwnedObjects.Question.class,
            OwnedObjects.Answer.class,
            (stores, question) -> OwnedObjects.answer(stores.named(IndexProcessor.STORE), question));

    /** What instances ask of each other. */
    public static final List<QueryType<?, ?>> QUERY_TYPES = List.of(RANGE, HISTORY, LATEST, STATUS, AS_OF, OWNED);

    /** Which objects a range query sees. */
    public sealed interface View {}

    /** Those of now, with or without the ones that are only named. */
    public record Present(boolean named) implements View {}

    /** Those at the end of a ledger. Only {@link #asOf} makes one. */
    public record AsOf(long ledger, long seed, boolean counted) implements View {}

    /**
     * Objects in the order of their keylets. {@code next} is the following page's {@code after}, or null on the last.
     *
     * @param complete whether the index knows every object, and the owners of each
     */
    public record OwnedPage(
            List<KeyletEntry> objects, @Nullable String next, boolean complete) {}

    /** Objects in key order. {@code next} is the following page's {@code low}, or null on the last page. */
    public record KeyletPage(
            List<KeyletEntry> keylets, @Nullable String next) {}

    /** Transactions in ledger order. {@code next} is the following page's {@code after}, or null on the last. */
    public record HistoryPage(
            String keylet,
            List<HistoryEntry> history,
            @Nullable String next) {}

    private final String topic;
    private final KeyRanges ranges;
    private final HistoryRetention retention;
    private final CodeTable types;

    KeyletIndex(String topic, KeyRanges ranges, HistoryRetention retention, CodeTable types) {
        this.types = types;
        this.topic = topic;
        this.ranges = ranges;
        this.retention = retention;
    }

    /** Empty if the index, or the whole ledger pipeline, is switched off. */
    public static Optional<KeyletIndex> of(Settings settings) {
        return settings.get(LedgerSettings.ENABLED) && settings.get(IndexSettings.ENABLED)
                ? Optional.of(new KeyletIndex(
                        TopicNames.of(settings).raw(),
                        new KeyRanges(settings.get(IndexSettings.PARTITIONS)),
                        HistoryRetention.of(settings),
                        LedgerSettings.definitions(settings).ledgerEntryTypes()))
                : Optional.empty();
    }

    /** Throws {@link LedgerRange.OutsideException} unless the index holds that ledger whole. */
    public AsOf asOf(Queries queries, long ledger, Deadline deadline) {
        List<IndexStatus.Share> shares = queries.askAll(STATUS, topic, "", deadline);
        LedgerRange range = LedgerRange.of(shares);
        long seed = shares.get(0).stateLedger();
        range.require(ledger, seed);
        return new AsOf(ledger, seed, range.counted());
    }

    /** The library's {@code ledger_keylet} on this index, with what else the index knows of the object. */
    public HookResult<KeyletEntry> first(Queries queries, Keylet low, Keylet high, View view, Deadline deadline) {
        List<KeyletEntry> found = new ArrayList<>();
        HookResult<Keylet> result = Hooks.ledgerKeylet(low.bytes(), high.bytes(), (from, to) -> {
            found.addAll(lowest(queries, from, to, 1, view, deadline));
            return found.stream().findFirst().map(entry -> Keylet.parse(entry.keylet()));
        });
        return result instanceof HookResult.Failed<Keylet> failed
                ? new HookResult.Failed<>(failed.error())
                : new HookResult.Ok<>(found.get(0));
    }

    public KeyletPage page(Queries queries, Keylet low, Keylet high, int limit, View view, Deadline deadline) {
        // One more than was asked for tells whether another page follows.
        List<KeyletEntry> entries = lowest(queries, low, high, limit + 1, view, deadline);
        if (entries.size() <= limit) {
            return new KeyletPage(entries, null);
        }
        Keylet last = Keylet.parse(entries.get(limit - 1).keylet());
        return new KeyletPage(entries.subList(0, limit), new Keylet(low.type(), last.key()).toString());
    }

    /** What an account owns, of the keylets with {@code after < keylet <= last}. Any partition may have some. */
    public OwnedPage owned(
            Queries queries, AccountId account, Keylet after, Keylet last, int limit, Deadline deadline) {
        List<OwnedObjects.Answer> answers = queries.askAll(
                OWNED,
                topic,
                new OwnedObjects.Question(account.bytes(), after.bytes(), last.bytes(), limit + 1),
                deadline);
        List<KeyletEntry> entries = answers.stream()
                .flatMap(answer -> answer.entries().stream())
                .sorted(Comparator.comparing(KeyletEntry::keylet))
                .toList();
        return new OwnedPage(
                entries.subList(0, Math.min(limit, entries.size())),
                entries.size() > limit ? entries.get(limit - 1).keylet() : null,
                answers.stream().allMatch(OwnedObjects.Answer::complete));
    }

    public CodeTable types() {
        return types;
    }

    public boolean keepsHistory() {
        return retention.enabled();
    }

    /**
     * A page in ledger order or its reverse, or nothing if the index has never heard of the object.
     *
     * @param after empty, or the {@code next} of the page before
     */
    public Optional<HistoryPage> history(
            Queries queries,
            Keylet keylet,
            byte[] after,
            int limit,
            boolean named,
            boolean newestFirst,
            Deadline deadline) {
        long keptSince = retention.keptSince(Instant.now().getEpochSecond());
        HistoryScan.Question question = new HistoryScan.Question(keylet.bytes(), after, limit, keptSince);
        HistoryScan.Answer answer = queries.ask(
                newestFirst ? LATEST : HISTORY, topic, ranges.partitionOf(question.keylet()), question, deadline);
        if (!answer.known()) {
            return Optional.empty();
        }
        byte[] next = answer.next();
        return Optional.of(new HistoryPage(
                keylet.toString(),
                answer.entries().stream()
                        .filter(entry -> named || !entry.action().equals(Action.NAMED.id()))
                        .toList(),
                next == null ? null : Hex.of(next)));
    }

    public IndexStatus status(Queries queries, Deadline deadline) {
        return IndexStatus.of(queries.askAll(STATUS, topic, "", deadline));
    }

    static void requireLimit(int limit) {
        if (limit < 1 || limit > MAX_PAGE + 1) {
            throw new IllegalArgumentException("limit is out of range: " + limit);
        }
    }

    private List<KeyletEntry> lowest(
            Queries queries, Keylet low, Keylet high, int limit, View view, Deadline deadline) {
        List<KeyletEntry> entries = new ArrayList<>();
        int last = ranges.partitionOf(high.bytes());
        for (int at = ranges.partitionOf(low.bytes()); at <= last; at++) {
            for (byte[] from = low.bytes(); from != null && entries.size() < limit; ) {
                RangeScan.Question rest = new RangeScan.Question(
                        from, high.bytes(), limit - entries.size(), view instanceof Present present && present.named());
                AsOfScan.Answer answer = view instanceof AsOf past
                        ? queries.ask(AS_OF, topic, at, new AsOfScan.Question(rest, past.ledger, past.seed), deadline)
                        : new AsOfScan.Answer(
                                queries.ask(RANGE, topic, at, rest, deadline).entries(), null);
                entries.addAll(answer.entries());
                from = answer.resumeAfter();
            }
        }
        return entries;
    }
}

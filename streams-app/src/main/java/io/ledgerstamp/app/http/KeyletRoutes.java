package io.ledgerstamp.app.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import io.ledgerstamp.app.xrpl.index.HistoryEntry;
import io.ledgerstamp.app.xrpl.index.KeyletEntry;
import io.ledgerstamp.app.xrpl.index.KeyletIndex;
import io.ledgerstamp.app.xrpl.index.LedgerRange;
import io.ledgerstamp.ledger.AccountId;
import io.ledgerstamp.ledger.CodeTable;
import io.ledgerstamp.ledger.Hash256;
import io.ledgerstamp.ledger.Keylet;
import io.ledgerstamp.ledger.hook.HookError;
import io.ledgerstamp.ledger.hook.HookResult;
import io.ledgerstamp.ledger.hook.Hooks;
import io.ledgerstamp.ledger.internal.KeySpace;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The routes under {@code /v1/keylets} and {@code /v1/accounts}. */
final class KeyletRoutes {
    private static final int DEFAULT_LIMIT = 100;

    private static final int ACCOUNT_ROOT = 0x61;

    private record Range(Keylet low, Keylet high) {}

    record Transactions(
            String account,
            List<HistoryEntry> transactions,
            @Nullable String next) {}

    private KeyletRoutes() {}

    static void first(Backend backend, Context context) {
        Range range = range(context);
        KeyletIndex.View view = view(backend, context);
        HookResult<KeyletEntry> first =
                index(backend).first(backend.queries(), range.low(), range.high(), view, backend.deadline());
        if (first instanceof HookResult.Failed<KeyletEntry> failed) {
            throw hookProblem(404, failed.error(), "no object of that type has low < key <= high");
        }
        send(context, view, first.orElseThrow());
    }

    static void page(Backend backend, Context context) {
        Range range = range(context);
        int limit = limit(context);
        KeyletIndex.View view = view(backend, context);
        send(
                context,
                view,
                index(backend).page(backend.queries(), range.low(), range.high(), limit, view, backend.deadline()));
    }

    static void history(Backend backend, Context context) {
        Keylet keylet = Keylet.of(Parameters.hex("keylet", context.pathParam("keylet"), Keylet.BYTES));
        if (keylet.type() == Keylet.ANY_TYPE) {
            throw Problem.badRequest("keylet must have the object's own type; 0000 means any type only in a range");
        }
        KeyletIndex.HistoryPage page = historyOf(keylet, false, backend, context)
                .orElseThrow(() -> Problem.notFound("the index has never seen this keylet"));
        Json.send(context, Json.tree(page).putPOJO("holes", backend.ledgers().holes(backend)));
    }

    /** Whatever an account sends changes its root, so they are that object's history. */
    static void transactions(Backend backend, Context context) {
        AccountId account = account(context);
        refuseLedger(context);
        Optional<KeyletIndex.HistoryPage> page = historyOf(rootOf(account), false, backend, context);
        Json.send(
                context,
                Json.tree(new Transactions(
                                account.address(),
                                page.map(KeyletIndex.HistoryPage::history).orElse(List.of()),
                                page.map(KeyletIndex.HistoryPage::next).orElse(null)))
                        .putPOJO("holes", backend.ledgers().holes(backend)));
    }

    static void objects(Backend backend, Context context) {
        AccountId account = account(context);
        refuseLedger(context);
        KeyletIndex index = index(backend);
        CodeTable types = index.types();
        Optional<Integer> type = Parameters.query(context, "type")
                .map(name -> types.names().stream()
                        .filter(name::equalsIgnoreCase)
                        .findFirst()
                        .map(known -> types.code(known).orElseThrow())
                        .orElseThrow(
                                () -> Problem.badRequest("type must be one of " + String.join(", ", types.names()))));
        Keylet first = new Keylet(type.orElse(0), Hash256.parse("0".repeat(64)));
        Keylet after = Parameters.query(context, "after")
                .map(text -> Keylet.of(Parameters.hex("after", text, Keylet.BYTES)))
                .filter(given -> given.compareTo(first) > 0)
                .orElse(first);
        KeyletIndex.OwnedPage page = index.owned(
                backend.queries(),
                account,
                after,
                new Keylet(type.orElse(0xFFFF), Hash256.parse("F".repeat(64))),
                limit(context),
                backend.deadline());
        List<LedgerHoles.Hole> holes = backend.ledgers().holes(backend);
        ObjectNode json = Json.tree(Map.of("account", account.address())).setAll(Json.tree(page));
        json.path("objects")
                .forEach(object -> ((ObjectNode) object)
                        .put(
                                "type",
                                types.nameOrCode(
                                        Keylet.parse(object.path("keylet").asText())
                                                .type())));
        json.put(
                "incomplete_because",
                page.complete()
                        ? null
                        : "the index does not know every object with its owner; ingest --with-state seeds it with them");
        Json.send(context, json.putPOJO("holes", holes));
    }

    private static KeyletIndex.View view(Backend backend, Context context) {
        KeyletIndex.Present present = new KeyletIndex.Present(named(context));
        Optional<Long> ledger =
                Parameters.query(context, "ledger").map(text -> Parameters.number("ledger", text, 1, 0xFFFF_FFFFL));
        try {
            return ledger.isEmpty()
                    ? present
                    : index(backend).asOf(backend.queries(), ledger.get(), backend.deadline());
        } catch (LedgerRange.OutsideException e) {
            Problem problem = new Problem(409, String.valueOf(e.getMessage()))
                    .with("holes", backend.ledgers().holes(backend));
            LedgerRange range = e.range();
            throw range == null
                    ? problem
                    : problem.with("first_ledger", range.firstLedger()).with("last_ledger", range.lastLedger());
        }
    }

    private static void send(Context context, KeyletIndex.View view, Object answer) {
        Json.send(
                context,
                view instanceof KeyletIndex.AsOf past
                        ? Json.tree(answer).put("ledger", past.ledger()).put("counted", past.counted())
                        : answer);
    }

    static Keylet rootOf(AccountId account) {
        return new Keylet(ACCOUNT_ROOT, KeySpace.ACCOUNT.key(account.bytes()));
    }

    static AccountId account(Context context) {
        try {
            return AccountId.parse(context.pathParam("address").strip());
        } catch (IllegalArgumentException e) {
            throw Problem.badRequest("address " + e.getMessage());
        }
    }

    /** To overlook it would pass the present off as the past. */
    private static void refuseLedger(Context context) {
        if (Parameters.query(context, "ledger").isPresent()) {
            throw Problem.badRequest("only /v1/keylets and /v1/keylets/first answer as of a ledger");
        }
    }

    static Optional<KeyletIndex.HistoryPage> historyOf(
            Keylet keylet, boolean newestFirst, Backend backend, Context context) {
        byte[] after = Parameters.query(context, "after")
                .map(text -> Parameters.hex("after", text, KeyletIndex.CURSOR_BYTES))
                .orElse(new byte[0]);
        KeyletIndex index = index(backend);
        if (!index.keepsHistory()) {
            throw new Problem(501, "history is switched off (index.history.enabled)");
        }
        return index.history(
                backend.queries(), keylet, after, limit(context), named(context), newestFirst, backend.deadline());
    }

    /** Not 404, which would say that the object does not exist. */
    private static KeyletIndex index(Backend backend) {
        return backend.index().orElseThrow(() -> new Problem(501, "the keylet index is switched off (index.enabled)"));
    }

    private static Range range(Context context) {
        byte[] low = Parameters.hex("low", Parameters.query(context, "low").orElse(""));
        byte[] high = Parameters.hex("high", Parameters.query(context, "high").orElse(""));
        Optional<HookError> error = Hooks.checkBounds(low, high);
        if (error.isPresent()) {
            String detail = error.get() == HookError.DOES_NOT_MATCH
                    ? "low and high must start with the same 2-byte type"
                    : "low and high must each be a 2-byte type and a 32-byte key; got %d and %d bytes"
                            .formatted(low.length, high.length);
            throw hookProblem(400, error.get(), detail);
        }
        return new Range(Keylet.of(low), Keylet.of(high));
    }

    private static Problem hookProblem(int status, HookError error, String detail) {
        return new Problem(status, detail).with("hook_error", error.name()).with("hook_code", error.code());
    }

    private static int limit(Context context) {
        return Parameters.query(context, "limit")
                .map(text -> (int) Parameters.number("limit", text, 1, KeyletIndex.MAX_PAGE))
                .orElse(DEFAULT_LIMIT);
    }

    private static boolean named(Context context) {
        return Parameters.query(context, "named")
                .map(text -> Parameters.flag("named", text))
                .orElse(true);
    }
}

package io.ledgerstamp.app.http;

import io.javalin.http.Context;
import io.ledgerstamp.app.query.QueryType;
import io.ledgerstamp.app.stamping.StampLookup;
import io.ledgerstamp.ledger.Hash256;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The routes that tell what became of a transaction or a record, and give its signature. */
final class StampRoutes {
    /** One partition's answer. */
    record Answer(@Nullable RecordStatus found) {
        static Answer of(Optional<StampLookup.Found> found) {
            return new Answer(found.map(RecordStatus::of).orElse(null));
        }
    }

    private static final QueryType<String, Answer> BY_HASH = new QueryType<>(
            "stamp-by-hash",
            StampLookup.BATCHES,
            String.class,
            Answer.class,
            (stores, hash) -> Answer.of(
                    StampLookup.byHash(stores::named, Hash256.parse(hash).bytes())));
    private static final QueryType<Long, Answer> BY_OFFSET = new QueryType<>(
            "stamp-by-offset",
            StampLookup.BATCHES,
            Long.class,
            Answer.class,
            (stores, offset) -> Answer.of(StampLookup.byOffset(stores::named, offset)));

    static final List<QueryType<?, ?>> QUERY_TYPES = List.of(BY_HASH, BY_OFFSET);

    private StampRoutes() {}

    static void transaction(Backend backend, Context context) {
        Json.send(context, findTransaction(backend, context));
    }

    static void transactionSignature(Backend backend, Context context) {
        RecordStatus found = findTransaction(backend, context);
        sendSignature(context, found, String.valueOf(found.hash()));
    }

    static void sourceRecord(Backend backend, Context context) {
        Json.send(context, findRecord(backend, context));
    }

    static void sourceRecordSignature(Backend backend, Context context) {
        RecordStatus found = findRecord(backend, context);
        RecordStatus.Place at = found.source();
        sendSignature(context, found, at.topic() + "-" + at.partition() + "-" + at.offset());
    }

    /** A transaction may have been sent more than once, to any partitions. */
    private static RecordStatus findTransaction(Backend backend, Context context) {
        Hash256 hash = Hash256.of(Parameters.hex("hash", context.pathParam("hash"), Hash256.BYTES));
        if (!backend.application().sourceTopics().contains(backend.ledgerTopic())) {
            throw Problem.notFound("the ledger pipeline is switched off");
        }
        return backend.queries().askAll(BY_HASH, backend.ledgerTopic(), hash.toString(), backend.deadline()).stream()
                .map(Answer::found)
                .filter(Objects::nonNull)
                .min(RecordStatus.EARLIEST_STAMP_FIRST)
                .orElseThrow(() -> Problem.notFound("no such transaction was read, or it is past lookup.retention"));
    }

    static RecordStatus findRecord(Backend backend, Context context) {
        String topic = context.pathParam("topic");
        int partition = (int) Parameters.number("partition", context.pathParam("partition"), 0, Integer.MAX_VALUE);
        long offset = Parameters.number("offset", context.pathParam("offset"), 0, Long.MAX_VALUE);
        if (!backend.application().sourceTopics().contains(topic)) {
            throw Problem.notFound("that topic is not stamped");
        }
        if (partition >= backend.queries().partitionsOf(BY_OFFSET, topic)) {
            throw Problem.notFound("the topic has no such partition");
        }
        RecordStatus found = backend.queries()
                .ask(BY_OFFSET, topic, partition, offset, backend.deadline())
                .found();
        if (found == null) {
            throw Problem.notFound("no record was read at that offset, or it is past lookup.retention");
        }
        return found;
    }

    /** The name is safe in a header: it is hex, or made of a name that Kafka took for a topic. */
    private static void sendSignature(Context context, RecordStatus found, String name) {
        String signature = found.signature();
        if (signature == null) {
            throw Problem.notFound("the record is " + found.status() + ", and so has no signature")
                    .with("record_status", found.status());
        }
        context.contentType("application/octet-stream")
                .header("Content-Disposition", "attachment; filename=\"" + name + ".ksig\"")
                .result(RecordStatus.HEX.parseHex(signature));
    }
}

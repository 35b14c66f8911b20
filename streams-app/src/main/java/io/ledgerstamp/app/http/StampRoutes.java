package io.ledgerstamp.app.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import io.ledgerstamp.app.anchor.rfc3161.RoundLookup;
import io.ledgerstamp.app.stamping.RecordStatus;
import io.ledgerstamp.app.stamping.StampQueries;
import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import io.ledgerstamp.internal.Hex;
import io.ledgerstamp.ledger.Hash256;
import java.util.List;
import org.apache.kafka.common.TopicPartition;

/** The routes that tell what became of a transaction or a record, and give its evidence. */
final class StampRoutes {

    private StampRoutes() {}

    static void transaction(Backend backend, Context context) {
        Json.send(context, describe(backend, findTransaction(backend, context)));
    }

    static void transactionSignature(Backend backend, Context context) {
        RecordStatus found = findTransaction(backend, context);
        sendSignature(backend, context, found, String.valueOf(found.hash()));
    }

    static void places(Backend backend, Context context) {
        byte[] hash = Parameters.hex("hash", context.pathParam("hash"), Hash256.BYTES);
        String topic = backend.ledgerTopic();
        Json.send(
                context,
                topic == null ? List.of() : StampQueries.placesOf(backend.queries(), topic, hash, backend.deadline()));
    }

    static void sourceRecord(Backend backend, Context context) {
        Json.send(context, describe(backend, findRecord(backend, context)));
    }

    static void sourceRecordSignature(Backend backend, Context context) {
        RecordStatus found = findRecord(backend, context);
        sendSignature(backend, context, found, found.source().name());
    }

    static void transactionEvidenceRecord(Backend backend, Context context) {
        RecordStatus found = findTransaction(backend, context);
        sendEvidenceRecord(backend, context, found, String.valueOf(found.hash()));
    }

    static void sourceRecordEvidenceRecord(Backend backend, Context context) {
        RecordStatus found = findRecord(backend, context);
        sendEvidenceRecord(backend, context, found, found.source().name());
    }

    private static ObjectNode describe(Backend backend, RecordStatus status) {
        return backend.ledgers().describe(backend, status, backend.rounds().describe(status));
    }

    static RecordStatus findTransaction(Backend backend, Context context) {
        byte[] hash = Parameters.hex("hash", context.pathParam("hash"), Hash256.BYTES);
        String topic = backend.ledgerTopic();
        if (topic == null) {
            throw Problem.notFound("the ledger pipeline is switched off");
        }
        return StampQueries.byHash(backend.queries(), topic, hash, backend.deadline())
                .orElseThrow(() -> Problem.notFound("no such transaction was read, or it is past lookup.retention"));
    }

    static TopicPartition partitionIn(Backend backend, Context context) {
        String topic = context.pathParam("topic");
        int partition = (int) Parameters.number("partition", context.pathParam("partition"), 0, Integer.MAX_VALUE);
        if (!backend.application().sourceTopics().contains(topic)) {
            throw Problem.notFound("that topic is not stamped");
        }
        return new TopicPartition(topic, partition);
    }

    static RecordStatus findRecord(Backend backend, Context context) {
        long offset = Parameters.number("offset", context.pathParam("offset"), 0, Long.MAX_VALUE);
        TopicPartition source = partitionIn(backend, context);
        String topic = source.topic();
        RecordPlace place = new RecordPlace(topic, source.partition(), offset);
        return (topic.equals(backend.ledgerTopic())
                        ? StampQueries.inLedgerTopic(backend.queries(), place, backend.deadline())
                        : StampQueries.inEventTopic(backend.queries(), place, backend.deadline()))
                .orElseThrow(
                        () -> Problem.notFound("no record was read at that offset, or it is past lookup.retention"));
    }

    private static void sendSignature(Backend backend, Context context, RecordStatus found, String name) {
        String signature = found.signature();
        if (signature == null) {
            throw lacking(
                    "signature", backend.rounds().describe(found).path("status").asText());
        }
        sendFile(context, name + ".ksig", Hex.parse(signature));
    }

    private static void sendEvidenceRecord(Backend backend, Context context, RecordStatus found, String name) {
        RoundLookup.Found round =
                backend.rounds().find(found).orElseThrow(() -> lacking("evidence record", found.status()));
        sendFile(context, name + ".ers", round.verdict().evidence().bytes());
    }

    private static Problem lacking(String what, String status) {
        return Problem.notFound("the record is " + status
                        + (status.equals("stamped") ? " by the other anchor, but has no " : ", and so has no ") + what)
                .with("record_status", status);
    }

    /** The name is safe in a header: it is hex, or made of a name that Kafka took for a topic. */
    private static void sendFile(Context context, String name, byte[] content) {
        context.contentType("application/octet-stream")
                .header("Content-Disposition", "attachment; filename=\"" + name + "\"")
                .result(content);
    }
}

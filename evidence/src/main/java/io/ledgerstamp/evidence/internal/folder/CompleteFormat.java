package io.ledgerstamp.evidence.internal.folder;

import static io.ledgerstamp.evidence.internal.check.JsonFields.hex;
import static io.ledgerstamp.evidence.internal.check.JsonFields.hexOrNull;
import static io.ledgerstamp.evidence.internal.check.JsonFields.list;
import static io.ledgerstamp.evidence.internal.check.JsonFields.number;
import static io.ledgerstamp.evidence.internal.check.JsonFields.smallNumber;
import static io.ledgerstamp.evidence.internal.check.JsonFields.text;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ledgerstamp.evidence.internal.batch.AnchoredBatch;
import io.ledgerstamp.evidence.internal.batch.ChainPosition;
import io.ledgerstamp.evidence.internal.batch.MalformedBatchException;
import io.ledgerstamp.evidence.internal.batch.Manifest;
import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import io.ledgerstamp.evidence.internal.batch.SealedBatch;
import io.ledgerstamp.evidence.internal.batch.Sha256;
import io.ledgerstamp.evidence.internal.batch.SignedBatch;
import io.ledgerstamp.evidence.internal.batch.SignedTree;
import io.ledgerstamp.evidence.internal.batch.SourceRecord;
import io.ledgerstamp.evidence.internal.check.BatchClaim;
import io.ledgerstamp.evidence.internal.check.JsonFields;
import io.ledgerstamp.evidence.internal.check.SourcePartition;
import io.ledgerstamp.evidence.internal.check.Span;
import io.ledgerstamp.evidence.internal.round.AnchoredRound;
import io.ledgerstamp.evidence.internal.timestamp.ArchiveTimeStamp;
import io.ledgerstamp.evidence.internal.timestamp.EvidenceRecord;
import io.ledgerstamp.evidence.internal.timestamp.MalformedTimeStampException;
import io.ledgerstamp.evidence.internal.timestamp.Token;
import io.ledgerstamp.internal.Hex;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a complete folder's lists, as {@code topology-docs/reference/formats.md} specifies them. Reading one
 * throws {@link IllegalArgumentException} if it is not of that form.
 */
public final class CompleteFormat {
    /**
     * A line of the records.
     *
     * @param transaction the part of the value that is its transaction, where only the writer's schema shows that
     */
    public record RecordLine(
            int partition, SourceRecord record, @Nullable Span transaction) {}

    /** A line of the ranges. */
    record RangeLine(SourcePartition source, Span offsets) {}

    private CompleteFormat() {}

    public static ObjectNode write(RecordLine line) {
        SourceRecord record = line.record();
        ObjectNode json = JsonLines.JSON
                .createObjectNode()
                .put("partition", line.partition())
                .put("offset", record.offset())
                .put("timestamp", Math.max(0, record.timestamp()))
                .put("key", hexOf(record.key()))
                .put("value", hexOf(record.value()));
        ArrayNode headers = json.putArray("headers");
        record.headers()
                .forEach(
                        header -> headers.addObject().put("name", header.name()).put("value", hexOf(header.value())));
        Span part = line.transaction();
        return part == null ? json : json.put("transaction_start", part.start()).put("transaction_end", part.end());
    }

    static RecordLine readRecord(JsonNode json) {
        List<SourceRecord.Header> headers = new ArrayList<>();
        for (JsonNode header : list(json, "headers")) {
            String name = text(header, "name");
            // Half of a surrogate pair would be digested as a question mark, and so pass for another name.
            if (!UTF_8.newEncoder().canEncode(name)) {
                throw new IllegalArgumentException("a header's name is not Unicode text");
            }
            headers.add(new SourceRecord.Header(name, hexOrNull(header, "value")));
        }
        byte[] value = hexOrNull(json, "value");
        Span transaction = json.has("transaction_start")
                ? new Span(number(json, "transaction_start"), number(json, "transaction_end"))
                : null;
        if (transaction != null && (value == null || transaction.length() == 0 || transaction.end() > value.length)) {
            throw new IllegalArgumentException("the transaction must lie within the value");
        }
        return new RecordLine(
                smallNumber(json, "partition"),
                new SourceRecord(
                        number(json, "offset"), number(json, "timestamp"), hexOrNull(json, "key"), value, headers),
                transaction);
    }

    public static ObjectNode write(AnchoredBatch batch) {
        Manifest manifest = batch.manifest();
        ObjectNode json = JsonLines.JSON
                .createObjectNode()
                .put("partition", manifest.position().partition())
                .put("sequence", manifest.position().sequence())
                .put("first_offset", manifest.firstOffset())
                .put("last_offset", manifest.lastOffset())
                .put("manifest", Hex.of(manifest.bytes()))
                .put("blinding_seed", Hex.of(batch.sealed().seed()));
        ArrayNode trees = json.putArray("trees");
        batch.trees()
                .forEach(tree -> trees.addObject()
                        .put("leaf_count", tree.documentCount())
                        .put("signature", Hex.of(tree.signature().toBytes())));
        if (batch.roundPath() != null || batch.signed() == null) {
            Objects.requireNonNullElse(batch.roundPath(), List.<byte[]>of()).stream()
                    .map(Hex::of)
                    .forEach(json.putArray("round_path")::add);
        }
        return json;
    }

    static ObjectNode write(AnchoredRound round) {
        ObjectNode json =
                JsonLines.JSON.createObjectNode().put("number", round.number()).put("root", Hex.of(round.root()));
        ArrayNode tokens = json.putArray("tokens");
        for (EvidenceRecord evidence : round.evidence()) {
            ArrayNode renewals = tokens.addObject()
                    .put("token", Hex.of(evidence.token().bytes()))
                    .putArray("renewals");
            evidence.timeStamps().stream().skip(1).forEach(renewal -> renewals.add(Hex.of(renewal.bytes())));
        }
        return json;
    }

    static AnchoredRound readRound(JsonNode json) {
        try {
            List<EvidenceRecord> evidence = new ArrayList<>();
            for (JsonNode token : list(json, "tokens")) {
                evidence.add(EvidenceRecord.ofChain(Stream.concat(
                                Stream.of(ArchiveTimeStamp.of(Token.parse(hex(token, "token")))),
                                JsonFields.hexList(token, "renewals").stream().map(ArchiveTimeStamp::parse))
                        .toList()));
            }
            return new AnchoredRound(number(json, "number"), hex(json, "root"), evidence);
        } catch (MalformedBatchException | MalformedTimeStampException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    /** A line claims no signing time. Its topic is the folder's. */
    static BatchClaim readBatch(RecordPlace place, String topic, JsonNode json) {
        int partition = smallNumber(json, "partition");
        long sequence = number(json, "sequence");
        long firstOffset = number(json, "first_offset");
        long lastOffset = number(json, "last_offset");
        byte[] manifest = hex(json, "manifest");
        byte[] seed = hex(json, "blinding_seed");
        List<Supplier<SignedTree>> trees = new ArrayList<>();
        for (JsonNode tree : list(json, "trees")) {
            int leafCount = smallNumber(tree, "leaf_count");
            byte[] signature = hex(tree, "signature");
            trees.add(() -> SignedTree.parse(leafCount, signature));
        }
        List<byte[]> roundPath = json.has("round_path") ? JsonFields.hexList(json, "round_path") : null;
        if (roundPath != null && roundPath.stream().anyMatch(hash -> hash.length != Sha256.BYTES)) {
            throw new IllegalArgumentException("round_path must list SHA-256 hashes");
        }
        return new BatchClaim(
                place, topic, partition, sequence, firstOffset, lastOffset, Instant.EPOCH, manifest, () -> {
                    Manifest signed = Manifest.parse(manifest);
                    ChainPosition position = signed.position();
                    if (!position.topic().equals(topic)) {
                        throw new MalformedBatchException("its manifest is of topic " + position.topic());
                    }
                    if (position.partition() != partition
                            || position.sequence() != sequence
                            || signed.firstOffset() != firstOffset
                            || signed.lastOffset() != lastOffset) {
                        throw new MalformedBatchException(
                                "its partition, sequence or offsets differ from its manifest's");
                    }
                    SealedBatch sealed = new SealedBatch(signed, seed);
                    return new AnchoredBatch(
                            sealed,
                            trees.isEmpty() && roundPath != null
                                    ? null
                                    : new SignedBatch(
                                            sealed,
                                            trees.stream().map(Supplier::get).toList()),
                            roundPath == null || roundPath.isEmpty() ? null : roundPath);
                });
    }

    static ObjectNode write(RangeLine line) {
        return JsonLines.JSON
                .createObjectNode()
                .put("topic", line.source().topic())
                .put("partition", line.source().partition())
                .put("first_offset", line.offsets().start())
                .put("last_offset", line.offsets().end() - 1);
    }

    static RangeLine readRange(JsonNode json) {
        Span offsets = new Span(number(json, "first_offset"), number(json, "last_offset") + 1);
        if (offsets.end() <= offsets.start()) {
            throw new IllegalArgumentException("last_offset must not lie before first_offset");
        }
        return new RangeLine(new SourcePartition(text(json, "topic"), smallNumber(json, "partition")), offsets);
    }

    private static @Nullable String hexOf(byte @Nullable [] bytes) {
        return bytes == null ? null : Hex.of(bytes);
    }
}

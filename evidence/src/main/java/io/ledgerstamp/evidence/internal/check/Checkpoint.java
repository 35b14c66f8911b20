package io.ledgerstamp.evidence.internal.check;

import static io.ledgerstamp.evidence.internal.check.JsonFields.list;
import static io.ledgerstamp.evidence.internal.check.JsonFields.number;
import static io.ledgerstamp.evidence.internal.check.JsonFields.smallNumber;
import static io.ledgerstamp.evidence.internal.check.JsonFields.text;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ledgerstamp.evidence.internal.batch.TopicId;
import io.ledgerstamp.internal.AtomicFile;
import io.ledgerstamp.ledger.Hash256;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Map;
import java.util.TreeMap;

/**
 * Where a topic's chains ended at an audit. The auditor keeps it, out of the reach of whoever runs Kafka.
 *
 * @param audited the topic whose records were read: the stamped one, or a copy
 * @param auditedId Kafka's id of that topic, since a mirror or a restored topic may have the same name
 * @param heads by source partition
 * @param batchTopicEnds how far each partition of the batch topic was read
 * @param resumeWith what the next audit must read: the heads, and all that came too late for this one
 */
public record Checkpoint(
        String topic,
        String audited,
        TopicId auditedId,
        Map<Integer, Head> heads,
        Map<Integer, Long> batchTopicEnds,
        Rounds rounds,
        Excerpt resumeWith) {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int VERSION = 1;
    private static final int MAX_BYTES = 16 << 20;

    /**
     * The last batch of a chain.
     *
     * @param lastRecordOffset of the chain's last record, or -1; it lies before {@code lastOffset} if a gap ends the chain
     * @param signedUntil the latest signing time of any batch that was audited
     */
    public record Head(
            long sequence, Hash256 manifestHash, long lastOffset, long lastRecordOffset, Instant signedUntil) {
        boolean is(BatchSummary batch) {
            return manifestHash.equals(Hash256.of(batch.hash()));
        }

        boolean isFollowedBy(BatchSummary batch) {
            return batch.sequence() == sequence + 1
                    && manifestHash.equals(Hash256.of(batch.position().previousHash()));
        }
    }

    /**
     * Where the rounds ended.
     *
     * @param lastHash of the last round's header in hex; empty if there was none
     * @param topicEnds how far each partition of the rounds topic and of the sealed topic was read
     */
    public record Rounds(String topic, String lastHash, Map<String, Map<Integer, Long>> topicEnds) {
        static final Rounds NONE = new Rounds("", "", Map.of());
    }

    /** What was seen of one copy says nothing about another. A broker that gives no ids cannot show which it has. */
    boolean isOf(TopicSnapshot records) {
        return audited.equals(records.name()) && auditedId.equals(records.id()) && !auditedId.equals(TopicId.NONE);
    }

    /** For an audit that reads the topics of batches from their start. */
    public Checkpoint withoutExcerpt() {
        return new Checkpoint(topic, audited, auditedId, heads, batchTopicEnds, rounds, Excerpt.EVERYTHING);
    }

    /** Throws, with the file's name, unless it holds a whole checkpoint. */
    public static Checkpoint read(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new FileSystemException(file.toString(), null, "is a folder, not a checkpoint");
        }
        try (InputStream in = Files.newInputStream(file)) {
            return fromJson(JSON.readTree(in.readNBytes(MAX_BYTES)));
        } catch (JsonProcessingException e) {
            throw new FileSystemException(file.toString(), null, "is not a checkpoint: it is not JSON");
        } catch (IllegalArgumentException | DateTimeParseException e) {
            throw new FileSystemException(file.toString(), null, "is not a checkpoint: " + e.getMessage());
        }
    }

    /** Replaces the file in one step, so that a crash leaves the earlier checkpoint. */
    public void write(Path file) throws IOException {
        AtomicFile.write(file, (toJson().toPrettyString() + "\n").getBytes(UTF_8));
    }

    private ObjectNode toJson() {
        ObjectNode json = JSON.createObjectNode()
                .put("version", VERSION)
                .put("topic", topic)
                .put("audited", audited)
                .put("audited_id", auditedId.toString());
        ArrayNode chains = json.putArray("chains");
        heads.forEach((partition, head) -> chains.addObject()
                .put("partition", partition)
                .put("sequence", head.sequence())
                .put("manifest_hash", head.manifestHash().toString())
                .put("last_offset", head.lastOffset())
                .put("records_end", head.lastRecordOffset() + 1)
                .put("signed_until", head.signedUntil().toString()));
        writeEnds(batchTopicEnds, json.putArray("batch_topic"));
        if (!rounds.equals(Rounds.NONE)) {
            ObjectNode ends = json.putObject("rounds")
                    .put("topic", rounds.topic())
                    .put("last_hash", rounds.lastHash())
                    .putObject("ends");
            rounds.topicEnds().forEach((name, byPartition) -> writeEnds(byPartition, ends.putArray(name)));
        }
        for (Excerpt.Part part : resumeWith.parts()) {
            ObjectNode written = json.withArrayProperty("resume_with")
                    .addObject()
                    .put("topic", part.topic())
                    .put("topic_id", part.topicId().toString())
                    .put("partition", part.partition())
                    .put("start", part.offsets().start());
            if (part.offsets().end() < Long.MAX_VALUE) {
                written.put("end", part.offsets().end());
            }
        }
        return json;
    }

    private static Excerpt.Part readPart(JsonNode json) {
        return new Excerpt.Part(
                text(json, "topic"),
                TopicId.parse(text(json, "topic_id")),
                smallNumber(json, "partition"),
                new Span(number(json, "start"), json.has("end") ? number(json, "end") : Long.MAX_VALUE));
    }

    private static void writeEnds(Map<Integer, Long> ends, ArrayNode json) {
        ends.forEach(
                (partition, end) -> json.addObject().put("partition", partition).put("end", end));
    }

    private static Map<Integer, Long> readEnds(JsonNode json) {
        Map<Integer, Long> ends = new TreeMap<>();
        json.forEach(end -> ends.put(smallNumber(end, "partition"), number(end, "end")));
        return ends;
    }

    private static Checkpoint fromJson(JsonNode json) {
        if (number(json, "version") != VERSION) {
            throw new IllegalArgumentException("its version needs a newer release");
        }

        Map<Integer, Head> heads = new TreeMap<>();
        for (JsonNode chain : list(json, "chains")) {
            heads.put(
                    smallNumber(chain, "partition"),
                    new Head(
                            number(chain, "sequence"),
                            Hash256.parse(text(chain, "manifest_hash")),
                            number(chain, "last_offset"),
                            // A checkpoint without the key is from a release that knew no gaps.
                            chain.has("records_end") ? number(chain, "records_end") - 1 : number(chain, "last_offset"),
                            Instant.parse(text(chain, "signed_until"))));
        }
        JsonNode rounds = json.path("rounds");
        Map<String, Map<Integer, Long>> ends = new TreeMap<>();
        rounds.path("ends").properties().forEach(topic -> ends.put(topic.getKey(), readEnds(topic.getValue())));
        return new Checkpoint(
                text(json, "topic"),
                text(json, "audited"),
                TopicId.parse(text(json, "audited_id")),
                heads,
                readEnds(json.path("batch_topic")),
                rounds.isMissingNode()
                        ? Rounds.NONE
                        : new Rounds(text(rounds, "topic"), text(rounds, "last_hash"), ends),
                new Excerpt(json.path("resume_with")
                        .valueStream()
                        .map(Checkpoint::readPart)
                        .toList()));
    }
}

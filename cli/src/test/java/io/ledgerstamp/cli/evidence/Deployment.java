package io.ledgerstamp.cli.evidence;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.ledgerstamp.app.config.RegistrySettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.kafka.BatchRecords;
import io.ledgerstamp.app.kafka.KafkaClients;
import io.ledgerstamp.cli.Cli;
import io.ledgerstamp.evidence.internal.batch.ChainPosition;
import io.ledgerstamp.evidence.internal.batch.SignedBatch;
import io.ledgerstamp.sandbox.Sandbox;
import io.ledgerstamp.sandbox.gateway.SandboxGateway;
import io.ledgerstamp.schemas.AvroSerializer;
import io.ledgerstamp.schemas.Batch;
import io.ledgerstamp.schemas.SchemaRegistry;
import io.ledgerstamp.testing.OpensslAuthority;
import io.ledgerstamp.testing.cluster.TestCluster;
import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/** A batch topic of its own on the test cluster, which a test fills as it likes, and the commands that read it. */
final class Deployment {
    private static final int BATCH_PARTITIONS = 2;
    private static final Settings CLUSTER = Settings.of(TestCluster.newSettings());
    private static final Producer<byte[], byte[]> PRODUCER = new KafkaProducer<>(producerProperties());
    private static final SchemaRegistry REGISTRY = RegistrySettings.client(CLUSTER);
    static final Admin ADMIN = Admin.create(KafkaClients.admin(CLUSTER));

    final Map<String, String> values = TestCluster.newSettings();
    final TopicNames names = TopicNames.of(Settings.of(values));
    private final AvroSerializer<Batch> avro = new AvroSerializer<>(REGISTRY);
    private int published;

    /** With no KSI setting. */
    Deployment(OpensslAuthority authority) {
        values.putAll(Map.of(
                "anchors",
                "rfc3161",
                "anchors.interval",
                "500ms",
                "rfc3161.urls",
                authority.url(),
                "rfc3161.trust.file",
                authority.root().toString()));
    }

    Deployment(SandboxGateway gateway) {
        values.putAll(Sandbox.settingsOf(gateway));
    }

    static String topicWith(List<Event> events) {
        return topicWith(events, Map.of());
    }

    static String topicWith(List<Event> events, Map<String, String> config) {
        String topic = TestCluster.uniqueName("events");
        create(topic, 1, config);
        write(topic, events);
        return topic;
    }

    static void create(String topic, int partitions, Map<String, String> config) {
        ADMIN.createTopics(List.of(new NewTopic(topic, partitions, (short) 1).configs(config)))
                .all()
                .toCompletionStage()
                .toCompletableFuture()
                .join();
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10))
                .ignoreExceptions()
                .until(() -> end(topic) == 0);
    }

    static void makeAnew(String topic) throws Exception {
        ADMIN.deleteTopics(List.of(topic)).all().get();
        create(topic, 1, Map.of());
    }

    static void write(String topic, List<Event> events) {
        write(topic, 0, events);
    }

    static void write(String topic, int partition, List<Event> events) {
        send(events.stream().map(event -> event.to(topic, partition)).toList());
    }

    /** Uses up two offsets, with an aborted record and its marker. */
    static void writeGap(String topic) throws Exception {
        long end = end(topic);
        Map<String, Object> properties = KafkaClients.producer(CLUSTER);
        properties.put("transactional.id", topic);
        try (Producer<byte[], byte[]> producer = new KafkaProducer<>(properties)) {
            producer.initTransactions();
            producer.beginTransaction();
            producer.send(Event.of("aborted", "aborted").to(topic)).get();
            producer.abortTransaction();
        }
        await().until(() -> end(topic) == end + 2);
    }

    static void deleteBefore(String topic, long offset) throws Exception {
        deleteBefore(topic, 0, offset);
    }

    static void deleteBefore(String topic, int partition, long offset) throws Exception {
        ADMIN.deleteRecords(Map.of(new TopicPartition(topic, partition), RecordsToDelete.beforeOffset(offset)))
                .all()
                .get();
    }

    static Uuid idOf(String topic) throws Exception {
        return ADMIN.describeTopics(List.of(topic))
                .allTopicNames()
                .thenApply(all -> all.values().iterator().next())
                .get()
                .topicId();
    }

    /** Writes batch records, on alternating partitions. */
    Deployment publish(List<SignedBatch> batches) {
        send(batches.stream()
                .map(batch -> next(BatchRecords.key(batch.manifest()), encode(BatchRecords.toRecord(batch))))
                .toList());
        return this;
    }

    /** Writes batch records where the application would. */
    Deployment publishAtHome(List<SignedBatch> batches) {
        send(batches.stream()
                .map(batch -> {
                    var record = next(BatchRecords.key(batch.manifest()), encode(BatchRecords.toRecord(batch)));
                    ChainPosition position = batch.manifest().position();
                    int home = Math.floorMod(
                            BatchRecords.spread(position.topic(), position.partition()), BATCH_PARTITIONS);
                    return new ProducerRecord<>(record.topic(), home, record.key(), record.value());
                })
                .toList());
        return this;
    }

    /** Writes to each partition of the batch topic what any command that reads it reports, dated yesterday. */
    Deployment publishJunk() {
        send(Stream.generate(() -> next(null, null))
                .limit(BATCH_PARTITIONS)
                .map(place -> Event.of(null, "junk").daysOlder(1).to(place.topic(), place.partition()))
                .toList());
        return this;
    }

    Deployment publish(@Nullable String key, byte @Nullable [] value) {
        send(List.of(next(key, value)));
        return this;
    }

    /** A record for one of the output topics. */
    Event output(String topic, String key, SpecificRecord value) {
        return Event.of(key, null).withValue(new AvroSerializer<>(REGISTRY).serialize(topic, value));
    }

    /** A value under a schema that is none of ours, which is registered for the subject. */
    static byte[] framed(String subject, GenericRecord value) throws Exception {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(ByteBuffer.allocate(5)
                .putInt(1, register(subject, value.getSchema()))
                .array());
        new GenericDatumWriter<>(value.getSchema())
                .write(value, EncoderFactory.get().directBinaryEncoder(out, null));
        return out.toByteArray();
    }

    static int register(String subject, Schema schema) throws Exception {
        String body = new ObjectMapper()
                .createObjectNode()
                .put("schema", schema.toString())
                .toString();
        HttpRequest request = HttpRequest.newBuilder(
                        URI.create(TestCluster.registryUrl() + "/subjects/" + subject + "/versions"))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(body))
                .build();
        return new ObjectMapper()
                .readTree(HttpClient.newHttpClient()
                        .send(request, HttpResponse.BodyHandlers.ofString())
                        .body())
                .get("id")
                .asInt();
    }

    byte[] encode(Batch batch) {
        return Objects.requireNonNull(avro.serialize(names.batches(), batch));
    }

    Cli.Result audit(String topic, Object... options) {
        return run(Stream.concat(Stream.of("audit", "--json", "--summary", "--topic", topic), Stream.of(options)));
    }

    Cli.Result export(Object folder, Object... options) {
        return run(Stream.concat(Stream.of("export", "--json", "--out", folder), Stream.of(options)));
    }

    Cli.Result extend(Path path) {
        return run(Stream.of("extend", path));
    }

    Cli.Result tail(String topic) {
        return run(Stream.of("tail", "--until-end", topic));
    }

    Cli.Result run(Stream<Object> words) {
        List<Object> all = new ArrayList<>(words.toList());
        values.forEach((name, value) -> all.addAll(List.of("--set", name + "=" + value)));
        return Cli.run(all.toArray());
    }

    private ProducerRecord<byte[], byte[]> next(@Nullable String key, byte @Nullable [] value) {
        if (published == 0) {
            create(names.batches(), BATCH_PARTITIONS, Map.of());
        }
        return new ProducerRecord<>(
                names.batches(), published++ % BATCH_PARTITIONS, key == null ? null : key.getBytes(UTF_8), value);
    }

    private static void send(List<ProducerRecord<byte[], byte[]>> records) {
        var sent = records.stream().map(PRODUCER::send).toList();
        PRODUCER.flush();
        assertThat(sent).allSatisfy(future -> assertThat(future).succeedsWithin(Duration.ZERO));
    }

    private static long end(String topic) throws Exception {
        TopicPartition partition = new TopicPartition(topic, 0);
        return ADMIN.listOffsets(Map.of(partition, OffsetSpec.latest()))
                .partitionResult(partition)
                .get()
                .offset();
    }

    private static Map<String, Object> producerProperties() {
        Map<String, Object> properties = KafkaClients.producer(CLUSTER);
        properties.put("retry.backoff.ms", 10);
        properties.put("max.in.flight.requests.per.connection", 1);
        return properties;
    }
}

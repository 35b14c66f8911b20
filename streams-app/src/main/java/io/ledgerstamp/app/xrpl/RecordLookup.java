package io.ledgerstamp.app.xrpl;

import com.fasterxml.jackson.databind.JsonNode;
import io.ledgerstamp.app.config.LedgerSettings;
import io.ledgerstamp.app.config.SettingException;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.config.UnreachableException;
import io.ledgerstamp.app.kafka.KafkaTypes;
import io.ledgerstamp.app.kafka.OwnValues;
import io.ledgerstamp.app.kafka.RegistryOnDemand;
import io.ledgerstamp.app.kafka.TopicReader;
import io.ledgerstamp.app.kafka.query.UnavailableException;
import io.ledgerstamp.app.xrpl.analytics.TransactionMapper;
import io.ledgerstamp.app.xrpl.intake.Examined;
import io.ledgerstamp.app.xrpl.intake.TransactionDecoder;
import io.ledgerstamp.app.xrpl.intake.TransactionExaminer;
import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import io.ledgerstamp.evidence.internal.batch.SourceRecord;
import io.ledgerstamp.internal.Hex;
import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.schemas.PlainJson;
import io.ledgerstamp.schemas.RegistryException;
import io.ledgerstamp.schemas.Rejection;
import io.ledgerstamp.schemas.Source;
import io.ledgerstamp.schemas.Transaction;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Reads records from Kafka for people. A transaction is judged again, as the pipeline does. People ask seldom, so no
 * client is kept open between calls. Thread-safe.
 */
public final class RecordLookup {
    private static final int MAX_KEY_BYTES = 1_024;
    private static final int REJECTED_OFFSETS = 200;
    private static final int MAX_REJECTIONS = 500;

    /**
     * What a record of the ledger input topic holds, less the erased fields.
     *
     * @param hash null if no transaction could be read
     * @param key the record's key in hex; null if it is absent or long, or if fields are erased, as it may repeat one
     * @param transaction as in the transactions topic; null if it is refused, for {@code reason}
     */
    public record Content(
            @Nullable String hash,
            @Nullable String key,
            @Nullable String reason,
            @Nullable String message,
            @Nullable JsonNode transaction) {}

    /** A record of the rejected topic, without the value that was refused. */
    public record Refusal(
            Instant time,
            RecordPlace source,
            String reason,
            String message,
            @Nullable String hash) {}

    private final Settings settings;
    private final boolean erasing;
    private final TransactionDecoder decoder;
    private final TransactionExaminer examiner;
    private final TransactionMapper mapper;

    public RecordLookup(Settings settings, Definitions definitions, Function<byte[], Optional<Schema>> writerSchemas) {
        this.settings = settings;
        erasing = !LedgerSettings.redactor(settings, definitions).fields().isEmpty();
        decoder = new TransactionDecoder(definitions, writerSchemas);
        examiner = new TransactionExaminer(settings, definitions, writerSchemas);
        mapper = TransactionMapper.of(settings, definitions);
    }

    /** Empty if Kafka no longer has it. */
    public Optional<SourceRecord> recordAt(RecordPlace place) {
        return read(reader -> reader.at(place));
    }

    /** Those that Kafka still has. */
    public Map<RecordPlace, Content> transactionsAt(Collection<RecordPlace> places) {
        Map<RecordPlace, Content> found = new HashMap<>();
        return read(reader -> {
            places.forEach(place -> reader.at(place).ifPresent(record -> found.put(place, contentOf(place, record))));
            return found;
        });
    }

    /** Where the input topic has the transaction of a CTID. */
    public Optional<RecordPlace> placeOf(long ctid) {
        return (ctid & 0xFFFF) != LedgerSettings.networkId(settings)
                ? Optional.empty()
                : read(reader -> reader.snapshot(TopicNames.of(settings).raw())
                        .flatMap(new CtidSearch(reader, decoder, ctid >>> 32 & 0x0FFF_FFFF, ctid >>> 16 & 0xFFFF)::in));
    }

    /** The newest first. */
    public List<Refusal> recentRejections() {
        OwnValues<Rejection> values = new OwnValues<>(Rejection.class, new RegistryOnDemand(settings));
        List<Refusal> found = new ArrayList<>();
        return read(reader -> {
            reader.forEachOfLast(
                    TopicNames.of(settings).rejected(),
                    REJECTED_OFFSETS,
                    (place, record) -> Optional.ofNullable(record.value())
                            .flatMap(value -> values.decode(value, why -> {}))
                            .ifPresent(rejection -> found.add(new Refusal(
                                    Instant.ofEpochMilli(record.timestamp()),
                                    KafkaTypes.place(rejection.getSource()),
                                    rejection.getReason(),
                                    rejection.getMessage(),
                                    rejection.getHash()))));
            return found.stream()
                    .sorted(Comparator.comparing(Refusal::time).reversed())
                    .limit(MAX_REJECTIONS)
                    .toList();
        });
    }

    private <T> T read(Function<TopicReader, T> reading) {
        try (TopicReader reader = TopicReader.peeking(settings)) {
            return reading.apply(reader);
        } catch (UnreachableException e) {
            throw new UnavailableException("the records cannot be read from Kafka", e);
        } catch (SettingException e) {
            throw new UnavailableException("Kafka does not let this instance read that topic; check the ACLs", e);
        } catch (RegistryException e) {
            throw new UnavailableException("the registry did not give a record's schema", e);
        }
    }

    private Content contentOf(RecordPlace place, SourceRecord record) {
        byte[] keyBytes = record.key();
        String key = erasing || keyBytes == null || keyBytes.length > MAX_KEY_BYTES ? null : Hex.of(keyBytes);
        Examined examined = examiner.examine(new Source(place.topic(), place.partition(), place.offset()), record);
        if (examined instanceof Examined.Accepted accepted) {
            Transaction transaction = mapper.map(accepted);
            return new Content(transaction.getHash(), key, null, null, PlainJson.toTree(transaction));
        }
        Rejection rejection = ((Examined.Refused) examined).rejection();
        return new Content(rejection.getHash(), key, rejection.getReason(), rejection.getMessage(), null);
    }
}

package io.ledgerstamp.app.console;

import com.fasterxml.jackson.databind.JsonNode;
import io.ledgerstamp.app.analytics.TransactionMapper;
import io.ledgerstamp.app.config.LedgerSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicSettings;
import io.ledgerstamp.app.intake.Examined;
import io.ledgerstamp.app.intake.Rejections;
import io.ledgerstamp.app.intake.TransactionDecoder;
import io.ledgerstamp.app.intake.TransactionExaminer;
import io.ledgerstamp.app.query.UnavailableException;
import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.hook.Redactor;
import io.ledgerstamp.ledger.internal.Bytes;
import io.ledgerstamp.schemas.PlainJson;
import io.ledgerstamp.schemas.RegistryException;
import io.ledgerstamp.schemas.Rejection;
import io.ledgerstamp.schemas.Source;
import io.ledgerstamp.schemas.Transaction;
import java.util.Optional;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Reads a record of the ledger input topic and judges it again, as the pipeline does. Thread-safe. */
public final class TransactionLookup {
    private static final int MAX_KEY_BYTES = 1_024;

    /**
     * What a record holds, less the erased fields.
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

    private final SourceRecords records;
    private final boolean erasing;
    private final TransactionExaminer examiner;
    private final TransactionMapper mapper;

    public TransactionLookup(
            Settings settings, Definitions definitions, Function<byte[], Optional<Schema>> writerSchemas) {
        Redactor redactor = LedgerSettings.redactor(settings, definitions);
        int maxValueBytes = TopicSettings.maxValueBytes(settings);
        records = new SourceRecords(settings);
        erasing = !redactor.fields().isEmpty();
        examiner = new TransactionExaminer(
                new TransactionDecoder(definitions, writerSchemas),
                LedgerSettings.checker(settings, definitions),
                new Rejections(erasing),
                maxValueBytes);
        mapper = new TransactionMapper(definitions, redactor, maxValueBytes);
    }

    /** Empty if Kafka no longer has the record. It waits for Kafka until it is interrupted. */
    public Optional<Content> at(Source source) {
        try {
            return records.read(source).map(record -> contentOf(source, record));
        } catch (RegistryException e) {
            throw new UnavailableException("the registry did not give the source record's schema", e);
        }
    }

    private Content contentOf(Source source, ConsumerRecord<byte[], byte[]> record) {
        byte[] keyBytes = record.key();
        String key =
                erasing || keyBytes == null || keyBytes.length > MAX_KEY_BYTES ? null : Bytes.HEX.formatHex(keyBytes);
        Examined examined = examiner.examine(
                source, new Record<>(keyBytes, record.value(), Math.max(0, record.timestamp()), record.headers()));
        if (examined instanceof Examined.Accepted accepted) {
            Transaction transaction = mapper.map(
                    accepted.verdict(),
                    accepted.metadata(),
                    accepted.input().ledgerIndex(),
                    accepted.input().closeTime(),
                    source);
            return new Content(transaction.getHash(), key, null, null, PlainJson.toTree(transaction));
        }
        Rejection rejection = ((Examined.Refused) examined).rejection();
        return new Content(rejection.getHash(), key, rejection.getReason(), rejection.getMessage(), null);
    }
}

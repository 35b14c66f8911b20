package io.ledgerstamp.app.xrpl.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ledgerstamp.app.config.IndexSettings;
import io.ledgerstamp.app.config.LedgerSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicSettings;
import io.ledgerstamp.app.stamping.Examiner;
import io.ledgerstamp.evidence.internal.batch.ManifestEntry;
import io.ledgerstamp.evidence.internal.batch.Outcome;
import io.ledgerstamp.evidence.internal.batch.Sha256;
import io.ledgerstamp.evidence.internal.batch.SourceRecord;
import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.Hash256;
import io.ledgerstamp.ledger.LedgerFormatException;
import io.ledgerstamp.ledger.Metadata;
import io.ledgerstamp.ledger.Reason;
import io.ledgerstamp.ledger.Transaction;
import io.ledgerstamp.ledger.input.Reading;
import io.ledgerstamp.ledger.signing.TransactionChecker;
import io.ledgerstamp.ledger.signing.Verdict;
import io.ledgerstamp.schemas.Source;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Reads a record as a transaction, strips its non-signing fields, and verifies its signatures. */
public final class TransactionExaminer implements Examiner {
    /** The header that says where a record was read: a file's name, a colon and a line. Rejections repeat it. */
    public static final String ORIGIN_HEADER = "ledgerstamp.origin";

    private static final Instant LATEST_TIME = Instant.parse("9999-12-31T23:59:59Z");

    private final TransactionDecoder decoder;
    private final TransactionChecker checker;
    private final RejectionFactory rejections;
    private final int maxValueBytes;
    private final boolean readsMetadata;

    public TransactionExaminer(
            Settings settings, Definitions definitions, Function<byte[], Optional<Schema>> writerSchemas) {
        this.decoder = new TransactionDecoder(definitions, writerSchemas);
        this.checker = LedgerSettings.checker(settings, definitions);
        this.rejections = RejectionFactory.of(settings);
        this.maxValueBytes = TopicSettings.maxValueBytes(settings);
        this.readsMetadata = settings.get(LedgerSettings.ANALYTICS) || settings.get(IndexSettings.ENABLED);
    }

    @Override
    public Examined examine(Source source, SourceRecord record) {
        byte[] value = record.value();
        if (value != null && value.length > maxValueBytes) {
            String message = "the value has " + value.length + " bytes; input.max.bytes is " + maxValueBytes;
            return refuse(source, record, Reason.TOO_LARGE, message, null);
        }
        Reading reading = decoder.decode(value);
        if (reading instanceof Reading.Refused refused) {
            return refuse(source, record, refused.reason(), refused.message(), null);
        }
        Reading.Found found = (Reading.Found) reading;
        Verdict verdict = checker.check(found.blob());
        if (verdict instanceof Verdict.Rejected rejected) {
            Transaction read = rejected.transaction();
            return refuse(source, record, rejected.reason(), rejected.message(), read == null ? null : read.hash());
        }
        Verdict.Accepted accepted = (Verdict.Accepted) verdict;
        Hash256 hash = accepted.transaction().hash();
        Optional<LedgerTag> tag = LedgerTag.of(record);
        Reading.Found placed = tag.isEmpty() || found.ledgerIndex() == null
                ? found
                : new Reading.Found(
                        found.blob(),
                        found.metadata(),
                        found.ledgerIndex(),
                        found.closeTime(),
                        tag.get().hash());
        Outcome outcome = new Outcome.Stamped(Sha256.of(found.blob()), hash.bytes());
        return new Examined.Accepted(
                entry(record, outcome),
                source,
                accepted,
                readsMetadata ? metadataIn(found) : null,
                placed,
                tag.map(LedgerTag::count).orElse(null));
    }

    /** Null if it has none that can be read. That never costs a transaction its stamp. */
    public static @Nullable Metadata metadataIn(Reading.Found found) {
        byte[] blob = found.metadata();
        try {
            return blob == null ? null : Metadata.parse(blob);
        } catch (LedgerFormatException toldInItsRecord) {
            return null;
        }
    }

    /** Null also for a time that readers of the outputs could not hold. */
    public static @Nullable Instant closeTimeIn(Reading.Found found) {
        Instant time = found.closeTime();
        return time == null || time.isBefore(Instant.EPOCH) || time.isAfter(LATEST_TIME) ? null : time;
    }

    private Examined refuse(Source source, SourceRecord record, Reason reason, String message, @Nullable Hash256 hash) {
        String place = "";
        for (SourceRecord.Header header : record.headers()) {
            if (header.name().equals(ORIGIN_HEADER)) {
                place = header.value() == null ? "" : " (" + new String(header.value(), UTF_8) + ")";
            }
        }
        return new Examined.Refused(
                entry(record, new Outcome.Rejected(reason.name(), hash == null ? null : hash.bytes())),
                rejections.of(source, reason.name(), message + place, hash, record.value()),
                null,
                LedgerTag.of(record).map(LedgerTag::count).orElse(null));
    }

    private static ManifestEntry entry(SourceRecord record, Outcome outcome) {
        return ManifestEntry.of(record.offset(), record.timestamp(), record.digests(), outcome);
    }
}

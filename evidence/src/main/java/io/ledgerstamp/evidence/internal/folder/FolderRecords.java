package io.ledgerstamp.evidence.internal.folder;

import static io.ledgerstamp.evidence.internal.folder.EvidenceNames.RECORDS;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.ledgerstamp.evidence.Finding.Kind;
import io.ledgerstamp.evidence.internal.batch.SourceRecord;
import io.ledgerstamp.evidence.internal.check.Findings;
import io.ledgerstamp.evidence.internal.check.RecordCursor;
import io.ledgerstamp.evidence.internal.check.Span;
import io.ledgerstamp.evidence.internal.check.StampedDocuments;
import io.ledgerstamp.evidence.internal.folder.CompleteFormat.RecordLine;
import io.ledgerstamp.ledger.input.Reading;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads a complete folder's records in one pass, a partition after the other. A line that is damaged or out of place
 * is reported and left out, so that it spoils no other.
 */
final class FolderRecords implements RecordCursor, RecordCursor.Opener, StampedDocuments.OtherEnvelopes, Closeable {
    private static final Comparator<RecordLine> ORDER = Comparator.comparingInt(RecordLine::partition)
            .thenComparingLong(line -> line.record().offset());

    /** Two more than the line in hand tell one that stands too early from a next one that stands too late. */
    private static final int WINDOW = 3;

    private record Numbered(long number, RecordLine line) {}

    private final JsonLines lines;
    private final Findings findings;
    private final List<Numbered> window = new ArrayList<>();

    /** By the record's identity, for as long as anybody holds it. */
    private final Cache<SourceRecord, Span> transactions =
            Caffeine.newBuilder().weakKeys().build();

    private @Nullable RecordLine head;
    private @Nullable RecordLine taken;
    private int partition = -1;

    FolderRecords(Path folder, Findings findings) throws IOException {
        this.lines = new JsonLines(folder.resolve(RECORDS));
        this.findings = findings;
    }

    /** Partitions must ascend. Records that are passed over are reported, as no batch has asked for them. */
    @Override
    public RecordCursor open(String topic, int wanted) {
        skipBefore(wanted);
        partition = wanted;
        return this;
    }

    /** Reads what is left of the file. */
    void finish() {
        skipBefore(Integer.MAX_VALUE + 1L);
    }

    @Override
    public Span span() {
        return new Span(0, Long.MAX_VALUE);
    }

    @Override
    public @Nullable SourceRecord peek() {
        RecordLine line = head();
        return line != null && line.partition() == partition ? line.record() : null;
    }

    @Override
    public @Nullable SourceRecord next() {
        SourceRecord record = peek();
        if (record != null) {
            take();
        }
        return record;
    }

    @Override
    public @Nullable SourceRecord at(long offset) {
        seek(offset);
        SourceRecord record = peek();
        return record != null && record.offset() == offset ? record : null;
    }

    @Override
    public void seek(long offset) {
        for (SourceRecord record = peek(); record != null && record.offset() < offset; record = peek()) {
            take();
        }
    }

    @Override
    public void extendToPresent() {
        // A folder does not grow.
    }

    /** Any thread may call it. */
    @Override
    public Reading.@Nullable Found open(SourceRecord record, byte @Nullable [] transactionHash) {
        Span part = transactions.getIfPresent(record);
        byte[] value = record.value();
        return part == null || value == null
                ? null
                : new Reading.Found(Arrays.copyOfRange(value, (int) part.start(), (int) part.end()), null, null, null);
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }

    private void skipBefore(long wanted) {
        for (RecordLine line = head(); line != null && line.partition() < wanted; line = head()) {
            findings.addRecord(
                    Kind.NOT_COVERED,
                    line.partition(),
                    line.record().offset(),
                    taken == null ? -1 : taken.record().offset(),
                    "no batch lists the record");
            take();
        }
    }

    private void take() {
        taken = head;
        head = null;
    }

    private @Nullable RecordLine head() {
        while (head == null && fillWindow()) {
            Numbered first = window.remove(0);
            RecordLine line = first.line();
            int sinceTaken = taken == null ? 1 : ORDER.compare(line, taken);
            if (sinceTaken > 0 && !standsTooEarly(line)) {
                head = line;
                Optional.ofNullable(line.transaction()).ifPresent(part -> transactions.put(line.record(), part));
            } else {
                long offset = line.record().offset();
                findings.add(
                        sinceTaken == 0 ? Kind.NOT_COVERED : Kind.DAMAGED_FILE,
                        line.partition(),
                        offset,
                        offset,
                        "line " + first.number() + " of " + RECORDS
                                + (sinceTaken == 0 ? " is a second record at this offset" : " is out of order"));
            }
        }
        return head;
    }

    private boolean standsTooEarly(RecordLine line) {
        RecordLine before = taken;
        return window.size() == WINDOW - 1
                && window.stream()
                        .map(Numbered::line)
                        .allMatch(later ->
                                ORDER.compare(later, line) < 0 && (before == null || ORDER.compare(later, before) > 0));
    }

    private boolean fillWindow() {
        try {
            while (window.size() < WINDOW) {
                JsonLines.Line line = lines.next();
                if (line == null) {
                    break;
                }
                try {
                    window.add(new Numbered(line.number(), CompleteFormat.readRecord(line.json())));
                } catch (IllegalArgumentException e) {
                    findings.addElsewhere(
                            CompleteFolder.damaged(RECORDS, line.number(), "the line is no record: " + e.getMessage()));
                }
            }
            return !window.isEmpty();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

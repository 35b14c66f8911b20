package io.ledgerstamp.app.xrpl.index;

import io.ledgerstamp.app.kafka.query.UnavailableException;
import io.ledgerstamp.ledger.Keylet;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;

/** Finds the lowest objects with {@code low < key <= high} in one partition. */
final class RangeScan {

    /** Overruled objects lie in the way only until the {@link Sweeper} has been past. */
    private static final int MAX_OVERRULED = 100_000;

    /** @param named whether to include objects that are known only by name */
    record Question(byte[] low, byte[] high, int limit, boolean named) {
        Question {
            KeyRanges.requireKeylet(low);
            KeyRanges.requireKeylet(high);
            KeyletIndex.requireLimit(limit);
        }
    }

    record Answer(List<KeyletEntry> entries) {}

    private RangeScan() {}

    static Answer answer(ReadOnlyKeyValueStore<Bytes, byte[]> store, EmptyRanges empty, Question question) {
        IndexProgress progress = IndexProgress.load(store);
        long stateLedger = progress.stateLedger;
        LowestKeylets lowest =
                new LowestKeylets(store, question.low(), question.high(), question.limit(), MAX_OVERRULED);
        LowestKeylets.Judge current = (keylet, key, value) -> {
            Revision revision = Revision.decode(value);
            return revision.isOverruledBy(stateLedger) ? null : revision;
        };
        // In this order an object that metadata confirms between the two scans is seen twice, and never missed.
        for (IndexKeySpace space :
                question.named() ? List.of(IndexKeySpace.NAMED, IndexKeySpace.LIVE) : List.of(IndexKeySpace.LIVE)) {
            Bytes from = space.key(question.low(), new byte[1]);
            Bytes to = space.key(question.high());
            boolean oneType = KeyRanges.typeOf(question.low()) != Keylet.ANY_TYPE && from.compareTo(to) < 0;
            if (!(oneType && empty.isEmpty(from, to))
                    && !lowest.scan(space.start().get(), current)
                    && oneType) {
                empty.foundEmpty(from, to, progress.changes);
            }
        }
        if (lowest.resumeAfter() != null) {
            throw new UnavailableException("the index is dropping objects that the seeded ledger does not hold");
        }
        return new Answer(lowest.entries());
    }
}

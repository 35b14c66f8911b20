package io.ledgerstamp.app.xrpl.index;

import io.ledgerstamp.app.kafka.streams.StoreWrites;
import io.ledgerstamp.ledger.AccountId;
import io.ledgerstamp.ledger.AffectedKeylet.Action;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Applies changes to one partition's store. An object is read once and written once between calls of {@link #flush},
 * however often it changes. Flush before returning to Kafka Streams, which may then commit.
 */
final class IndexWriter {
    /** More would save writes of runs, but every change rewrites the entries before it. */
    private static final int RUN_ENTRIES = 6;

    /** What comes between two flushes goes into one run, up to this many. */
    private static final int MAX_RUN_ENTRIES = 48;

    private final IndexTable stored;
    private final Consumer<List<KeyValue<Bytes, byte[]>>> store;
    private final IndexProgress progress;
    private final boolean keepHistory;
    private final EmptyRanges empty;
    private final WholeLedgers ledgers;
    private final Map<Bytes, Draft> drafts = new HashMap<>();
    private final List<KeyValue<Bytes, byte[]>> writes = new ArrayList<>();

    IndexWriter(KeyValueStore<Bytes, byte[]> store, IndexProgress progress, boolean keepHistory, EmptyRanges empty) {
        this(IndexTable.of(store), writes -> StoreWrites.putInKeyOrder(store, writes), progress, keepHistory, empty);
    }

    /** @param store takes keys with their values, which are null to delete them */
    IndexWriter(
            IndexTable stored,
            Consumer<List<KeyValue<Bytes, byte[]>>> store,
            IndexProgress progress,
            boolean keepHistory,
            EmptyRanges empty) {
        this.empty = empty;
        this.stored = stored;
        this.store = store;
        this.progress = progress;
        this.keepHistory = keepHistory;
        this.ledgers = new WholeLedgers(stored, progress);
    }

    /** Tells whether the change is now the object's state, that is, whether it was neither late nor a repeat. */
    boolean apply(Change change, long nowSecond) {
        Revision revision = change.revision();
        progress.changes++;
        progress.highestLedger = Math.max(progress.highestLedger, revision.ledger());

        Draft draft = draftOf(change.keylet(), revision);
        boolean newest = draft.raiseTo(revision);
        noteOwners(draft, revision, change.owners());
        if (revision.isNamed()) {
            progress.noteNamed(revision.ledger());
        }
        if (keepHistory) {
            remember(draft, revision, ObjectHistory.of(revision, change.transactionHash(), nowSecond));
        }
        if (!keepHistory) {
            progress.unmarkedUpTo = Math.max(progress.unmarkedUpTo, revision.ledger());
        } else if (revision.isMark() && revision.ledger() > progress.seedLedger) {
            draft.mark(revision);
        }
        return newest && !revision.isOverruledBy(progress.stateLedger);
    }

    /** Call it after the transaction's changes. */
    void count(WholeLedgers.Arrival arrival) {
        if (keepHistory) {
            ledgers.add(arrival);
        }
    }

    /** Whether a flush would get on, though nothing new has come. */
    boolean isBehind() {
        return ledgers.isBehind();
    }

    void seed(IndexInput.StateObject object) {
        long ledgerIndex = object.ledgerIndex();
        Revision revision = Revision.atEndOf(ledgerIndex);
        Draft draft = draftOf(object.keylet(), revision);
        draft.raiseTo(revision);
        noteOwners(draft, revision, object.owners());
        ObjectRecord record = draft.record;
        if (record.stateLedger() < ledgerIndex) {
            draft.set(new ObjectRecord(record.revision(), ledgerIndex, record.recentFrom(), record.recent()));
            progress.countSeedObject(ledgerIndex);
            if (record.revision().ledger() > ledgerIndex) {
                draft.mark(revision);
            }
        }
    }

    void flush() {
        drafts.values().forEach(this::write);
        drafts.clear();
        ledgers.write(this::put);
        if (ledgers.isBehind()) {
            store.accept(writes);
            writes.clear();
            ledgers.advance();
        }
        writes.addAll(progress.entries());
        store.accept(writes);
        writes.clear();
    }

    private void noteOwners(Draft draft, Revision revision, @Nullable List<AccountId> owners) {
        if (owners == null) {
            progress.ownerlessUpTo = Math.max(progress.ownerlessUpTo, revision.ledger());
        } else if (!owners.isEmpty() && (draft.ownersAt == null || draft.ownersAt.compareTo(revision) < 0)) {
            draft.owners = owners;
            draft.ownersAt = revision;
        }
        draft.appeared |= revision.action() == Action.CREATED || revision.equals(Revision.atEndOf(revision.ledger()));
    }

    private void remember(Draft draft, Revision revision, ObjectHistory entry) {
        ObjectRecord record = draft.record;
        if (Long.compareUnsigned(revision.place(), record.recentFrom()) < 0) {
            put(IndexKeySpace.LATE.key(draft.keylet, entry.lastPosition()), entry.encode());
            return;
        }
        draft.set(record.withRecent(record.recent().with(entry)));
        closeRunOf(MAX_RUN_ENTRIES, draft);
    }

    private void closeRunOf(int entries, Draft draft) {
        ObjectRecord record = draft.record;
        if (record.recent().size() >= entries) {
            byte[] last = record.recent().lastPosition();
            put(IndexKeySpace.RUNS.key(draft.keylet, last), record.recent().encode());
            long afterRun = Revision.read(ByteBuffer.wrap(last)).place() + 1;
            draft.set(new ObjectRecord(record.revision(), record.stateLedger(), afterRun, ObjectHistory.EMPTY));
        }
    }

    private Draft draftOf(byte[] keylet, Revision first) {
        return drafts.computeIfAbsent(Bytes.wrap(keylet), unused -> {
            IndexKeySpace space = IndexKeySpace.LIVE;
            byte[] value = stored.get(space.key(keylet));
            if (value == null) {
                space = IndexKeySpace.DORMANT;
                value = stored.get(space.key(keylet));
            }
            return value == null
                    ? new Draft(keylet, null, new ObjectRecord(first, 0, 0, ObjectHistory.EMPTY))
                    : new Draft(keylet, space, ObjectRecord.decode(value));
        });
    }

    private void write(Draft draft) {
        closeRunOf(RUN_ENTRIES, draft);
        if (draft.marks != null) {
            Lifespans.write(
                    stored, draft.keylet, draft.marks, draft.storedRevision, draft.record.stateLedger(), this::put);
        }
        if (OwnedObjects.isListed(draft.keylet)) {
            list(draft);
        }
        if (!draft.changed) {
            return;
        }
        Revision revision = draft.record.revision();
        IndexKeySpace space = revision.isLive(progress.stateLedger) ? IndexKeySpace.LIVE : IndexKeySpace.DORMANT;
        if (draft.storedIn != space) {
            empty.adding(space.key(draft.keylet), progress.changes);
        }
        put(space.key(draft.keylet), draft.record.encode());
        if (draft.storedIn != null && draft.storedIn != space) {
            put(draft.storedIn.key(draft.keylet), null);
        }
        if (revision.isNamed() && !revision.equals(draft.storedRevision)) {
            empty.adding(IndexKeySpace.NAMED.key(draft.keylet), progress.changes);
            put(IndexKeySpace.NAMED.key(draft.keylet), revision.encode());
        } else if (!revision.isNamed() && draft.storedRevision != null && draft.storedRevision.isNamed()) {
            put(IndexKeySpace.NAMED.key(draft.keylet), null);
        }
    }

    /** Most changes leave an object with its owners, and cost nothing here. */
    private void list(Draft draft) {
        Revision revision = draft.record.revision();
        boolean live = revision.isLive(progress.stateLedger);
        boolean wasLive = draft.storedRevision != null && draft.storedRevision.isLive(progress.stateLedger);
        boolean mayBeUnlisted = !wasLive
                || draft.appeared
                || (progress.ownerlessUpTo > 0 && progress.ownerlessUpTo >= progress.stateLedger);
        boolean due = OwnedObjects.changesHands(draft.keylet) ? revision.equals(draft.ownersAt) : mayBeUnlisted;
        if (live ? due : wasLive) {
            draft.owners.forEach(
                    owner -> put(OwnedObjects.keyOf(owner, draft.keylet), live ? revision.encode() : null));
        }
    }

    private void put(Bytes key, byte @Nullable [] value) {
        writes.add(KeyValue.pair(key, value));
    }

    /** An object as it will be written, and what the store has of it. */
    private static final class Draft {
        final byte[] keylet;
        final @Nullable IndexKeySpace storedIn;
        final @Nullable Revision storedRevision;
        ObjectRecord record;
        boolean changed;

        /** Whether it was created or seeded. */
        boolean appeared;

        List<AccountId> owners = List.of();

        @Nullable
        Revision ownersAt;

        @Nullable
        NavigableMap<Long, Revision> marks;

        Draft(byte[] keylet, @Nullable IndexKeySpace storedIn, ObjectRecord record) {
            this.keylet = keylet;
            this.storedIn = storedIn;
            this.storedRevision = storedIn == null ? null : record.revision();
            this.record = record;
        }

        boolean raiseTo(Revision revision) {
            boolean firstSight = storedIn == null && !changed;
            if (!firstSight && revision.compareTo(record.revision()) <= 0) {
                return false;
            }
            set(new ObjectRecord(revision, record.stateLedger(), record.recentFrom(), record.recent()));
            return true;
        }

        void mark(Revision revision) {
            marks = marks == null ? new TreeMap<>() : marks;
            marks.merge(revision.ledger(), revision, BinaryOperator.maxBy(Revision::compareTo));
        }

        void set(ObjectRecord next) {
            record = next;
            changed = true;
        }
    }
}

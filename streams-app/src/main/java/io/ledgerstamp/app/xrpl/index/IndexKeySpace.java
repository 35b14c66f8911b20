package io.ledgerstamp.app.xrpl.index;

import java.util.Arrays;
import org.apache.kafka.common.utils.Bytes;

/**
 * The parts of the index's one store, told apart by the first byte of the key. One store means that a commit changes
 * all of them at once. In most a keylet follows that byte, so that objects sort by type and then by key.
 */
enum IndexKeySpace {
    /** One {@link IndexProgress}. */
    PROGRESS(0),
    /** An {@link ObjectRecord} for each object that exists. Range lookups never meet a deleted one. */
    LIVE(1),
    /** A bare {@link Revision} for each object that is known only by name. */
    NAMED(2),
    /** An {@link ObjectRecord} for each object that is deleted or only named. It is kept for ever. */
    DORMANT(3),
    /** {@link ObjectHistory} that outgrew its object's record, under its last position. Runs do not overlap. */
    RUNS(4),
    /** Single entries of {@link ObjectHistory} that arrived after the run that they belong in was written. */
    LATE(5),
    /** The packs in the {@link Inbox}. The first release reads none of the spaces below. */
    WAITING(6),

    /** The later part of the {@link IndexProgress}. */
    COVERAGE(7),
    /** Which transactions of a ledger have arrived: see {@link WholeLedgers}. */
    LEDGERS(8),
    /** The creations and deletions of {@link Lifespans}. */
    MARKS(9),
    /** The lives of {@link Lifespans} that have ended. */
    SPANS(10),
    /** The entries of {@link OwnedObjects}. */
    OWNED(11);

    private static final IndexKeySpace[] BY_CODE = values();

    private final byte code;

    IndexKeySpace(int code) {
        this.code = (byte) code;
    }

    static IndexKeySpace of(Bytes key) {
        return BY_CODE[key.get()[0]];
    }

    static byte[] keyletOf(Bytes key) {
        return Arrays.copyOfRange(key.get(), 1, 1 + KeyRanges.KEYLET_BYTES);
    }

    /** Sorts before every other key of this space. */
    Bytes start() {
        return Bytes.wrap(new byte[] {code});
    }

    /** Sorts after every key of this space, and before those of the next. */
    Bytes end() {
        return Bytes.wrap(new byte[] {(byte) (code + 1)});
    }

    Bytes key(byte[] keylet) {
        return key(keylet, new byte[0]);
    }

    Bytes key(byte[] keylet, byte[] suffix) {
        byte[] key = new byte[1 + keylet.length + suffix.length];
        key[0] = code;
        System.arraycopy(keylet, 0, key, 1, keylet.length);
        System.arraycopy(suffix, 0, key, 1 + keylet.length, suffix.length);
        return Bytes.wrap(key);
    }
}

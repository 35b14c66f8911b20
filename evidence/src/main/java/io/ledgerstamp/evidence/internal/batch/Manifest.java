package io.ledgerstamp.evidence.internal.batch;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The signed list of a batch's records, or of the offsets that were lost before they could be read. Its bytes are
 * specified in {@code topology-docs/reference/formats.md}; signed bytes can never be migrated, so a change here needs a new
 * version and must go on reading these.
 */
public final class Manifest {
    private static final byte RECORDS_VERSION = 1;
    /** Only a gap has this version, so that a reader of the first can still read every other batch. */
    private static final byte GAP_VERSION = 2;

    private static final int MAGIC = ByteBuffer.wrap("LSBM".getBytes(US_ASCII)).getInt();

    private final ChainPosition position;
    private final List<ManifestEntry> entries;
    private final long firstOffset;
    private final long lastOffset;
    private final byte[] bytes;
    private final byte[] hash;

    private Manifest(
            ChainPosition position, List<ManifestEntry> entries, long firstOffset, long lastOffset, byte[] bytes) {
        this.position = position;
        this.entries = List.copyOf(entries);
        this.firstOffset = firstOffset;
        this.lastOffset = lastOffset;
        this.bytes = bytes;
        this.hash = Sha256.of(bytes);
    }

    /** Takes one entry or more, in ascending order of offset. */
    public static Manifest of(ChainPosition position, List<ManifestEntry> entries) {
        int entryBytes = entries.stream().mapToInt(ManifestEntry::encodedLength).sum();
        return listing(position, entries, encode(RECORDS_VERSION, position, Integer.BYTES + entryBytes, out -> {
            out.putInt(entries.size());
            entries.forEach(entry -> entry.write(out));
        }));
    }

    /** Says that these offsets, both included, were gone before they could be read. It has no entries. */
    public static Manifest ofGap(ChainPosition position, long firstOffset, long lastOffset) {
        if (firstOffset < 0 || lastOffset < firstOffset) {
            throw new IllegalArgumentException("no gap goes from offset " + firstOffset + " to " + lastOffset);
        }
        byte[] bytes = encode(
                GAP_VERSION,
                position,
                2 * Long.BYTES,
                out -> out.putLong(firstOffset).putLong(lastOffset));
        return new Manifest(position, List.of(), firstOffset, lastOffset, bytes);
    }

    /** Throws {@link MalformedBatchException} for anything that this class would not have written. */
    public static Manifest parse(byte[] bytes) {
        try {
            ByteBuffer in = ByteBuffer.wrap(bytes);
            byte version = in.get();
            if (in.getInt() != MAGIC) {
                throw new MalformedBatchException("these bytes are no manifest");
            }
            Manifest manifest = switch (version) {
                case RECORDS_VERSION -> listing(ChainPosition.read(in), readEntries(in), bytes);
                case GAP_VERSION -> ofGap(ChainPosition.read(in), in.getLong(), in.getLong());
                default ->
                    throw new MalformedBatchException(
                            "the manifest has version " + version + ", which needs a newer release");
            };
            if (in.hasRemaining()) {
                throw new MalformedBatchException("the manifest has " + in.remaining() + " bytes after its last entry");
            }
            return manifest;
        } catch (BufferUnderflowException e) {
            throw new MalformedBatchException("the manifest is cut short", e);
        } catch (IllegalArgumentException e) {
            throw new MalformedBatchException("the manifest is malformed: " + e.getMessage(), e);
        }
    }

    /** What the bytes claim, without reading their entries. Empty if they are cut short or malformed. */
    public static Optional<ChainPosition> positionIn(byte[] bytes) {
        try {
            return Optional.of(ChainPosition.read(ByteBuffer.wrap(bytes).position(1 + Integer.BYTES)));
        } catch (BufferUnderflowException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    public ChainPosition position() {
        return position;
    }

    /** None for a gap. */
    public List<ManifestEntry> entries() {
        return entries;
    }

    /** Whether it says that the offsets from the first to the last were lost, and lists no record. */
    public boolean isGap() {
        return entries.isEmpty();
    }

    public long firstOffset() {
        return firstOffset;
    }

    public long lastOffset() {
        return lastOffset;
    }

    /** Not a copy. */
    public byte[] bytes() {
        return bytes;
    }

    /** SHA-256 of the bytes: the first leaf of each of the batch's trees, and the next manifest's link. Not a copy. */
    public byte[] hash() {
        return hash;
    }

    private static byte[] encode(byte version, ChainPosition position, int bodyBytes, Consumer<ByteBuffer> body) {
        byte[] place = position.bytes();
        ByteBuffer out = ByteBuffer.allocate(1 + Integer.BYTES + place.length + bodyBytes);
        body.accept(out.put(version).putInt(MAGIC).put(place));
        return out.array();
    }

    private static List<ManifestEntry> readEntries(ByteBuffer in) {
        List<ManifestEntry> entries = new ArrayList<>();
        for (int left = in.getInt(); left > 0; left--) {
            entries.add(ManifestEntry.read(in));
        }
        return entries;
    }

    private static Manifest listing(ChainPosition position, List<ManifestEntry> entries, byte[] bytes) {
        if (entries.isEmpty()) {
            throw new IllegalArgumentException("it lists no record");
        }
        long last = -1;
        for (ManifestEntry entry : entries) {
            if (entry.offset() <= last) {
                throw new IllegalArgumentException("offset " + entry.offset() + " is out of order");
            }
            last = entry.offset();
        }
        return new Manifest(position, entries, entries.get(0).offset(), last, bytes);
    }
}

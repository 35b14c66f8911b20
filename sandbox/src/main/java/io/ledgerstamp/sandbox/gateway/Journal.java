package io.ledgerstamp.sandbox.gateway;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.ledgerstamp.ksi.HashAlgorithm;
import io.ledgerstamp.ksi.Imprint;
import io.ledgerstamp.ksi.PublishedData;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.util.function.BiConsumer;
import java.util.zip.CRC32;

/**
 * The calendar's leaves and publications on disk. An entry is forced to disk before anything that rests on it is sent,
 * so a torn last entry was never seen by anyone and can be dropped.
 *
 * <p>An entry is a format version, a kind, the time, a SHA-256 digest and a CRC-32 of those.
 */
final class Journal implements Closeable {
    /** What an entry's hash is. */
    enum Kind {
        LEAF('L'),
        PUBLICATION('P');

        private final byte code;

        Kind(char code) {
            this.code = (byte) code;
        }
    }

    private static final byte VERSION = 1;
    private static final int DIGEST_AT = 2 + Long.BYTES;
    private static final int CHECKSUM_AT = DIGEST_AT + 32;
    private static final int ENTRY_BYTES = CHECKSUM_AT + Integer.BYTES;

    private final Path file;
    private final FileChannel channel;
    private long end;

    private Journal(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    /** Locks the file, and hands over its entries in order. */
    static Journal open(Path file, BiConsumer<Kind, PublishedData> entries) throws IOException {
        Journal journal = new Journal(file, FileChannel.open(file, CREATE, READ, WRITE));
        try {
            journal.lock();
            journal.replay(entries);
            return journal;
        } catch (IOException | RuntimeException e) {
            journal.close();
            throw e;
        }
    }

    private void lock() throws IOException {
        String taken = file + " is in use by another sandbox gateway";
        try {
            if (channel.tryLock() == null) {
                throw new IOException(taken);
            }
        } catch (OverlappingFileLockException e) {
            throw new IOException(taken, e);
        }
    }

    private void replay(BiConsumer<Kind, PublishedData> entries) throws IOException {
        long size = channel.size();
        ByteBuffer entry = ByteBuffer.allocate(ENTRY_BYTES);
        for (; end + ENTRY_BYTES <= size; end += ENTRY_BYTES) {
            entry.clear();
            while (entry.hasRemaining()) {
                if (channel.read(entry, end + entry.position()) < 0) {
                    throw new IOException(file + " was cut short while it was read");
                }
            }
            if (entry.getInt(CHECKSUM_AT) != checksum(entry)) {
                if (end + ENTRY_BYTES < size) {
                    throw new IOException(file + " is damaged at byte " + end);
                }
                break;
            }
            if (entry.get(0) != VERSION) {
                throw new IOException(file + " has format " + entry.get(0) + ", which this version cannot read");
            }
            byte[] digest = new byte[CHECKSUM_AT - DIGEST_AT];
            entry.get(DIGEST_AT, digest);
            entries.accept(
                    entry.get(1) == Kind.LEAF.code ? Kind.LEAF : Kind.PUBLICATION,
                    new PublishedData(entry.getLong(2), Imprint.of(HashAlgorithm.SHA_256, digest)));
        }
        channel.truncate(end);
    }

    void append(Kind kind, long time, Imprint hash) throws IOException {
        ByteBuffer entry = ByteBuffer.allocate(ENTRY_BYTES);
        entry.put(VERSION).put(kind.code).putLong(time).put(hash.digest());
        entry.putInt(checksum(entry)).flip();
        while (entry.hasRemaining()) {
            channel.write(entry, end + entry.position());
        }
        channel.force(false);
        end += ENTRY_BYTES;
    }

    private static int checksum(ByteBuffer entry) {
        CRC32 crc = new CRC32();
        crc.update(entry.slice(0, CHECKSUM_AT));
        return (int) crc.getValue();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}

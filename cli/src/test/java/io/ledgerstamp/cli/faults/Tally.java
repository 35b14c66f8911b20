package io.ledgerstamp.cli.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/**
 * The source records that an output covers, in one bit each, and a sum of fingerprints of what it says about them.
 * Two tallies are equal whatever the order of their entries. Thread-safe.
 */
final class Tally {
    private static final int MAX_EXAMPLES = 5;

    private final Map<TopicPartition, BitSet> offsets = new HashMap<>();
    private long entries;
    private long fingerprint;

    /** Returns whether this is the first entry for that source record. */
    synchronized boolean add(TopicPartition partition, long offset, String content) {
        BitSet seen = offsets.computeIfAbsent(partition, key -> new BitSet());
        boolean first = !seen.get(Math.toIntExact(offset));
        seen.set((int) offset);
        entries++;
        fingerprint += ByteBuffer.wrap(sha256((partition + "@" + offset + content).getBytes(UTF_8)))
                .getLong();
        return first;
    }

    synchronized long entries() {
        return entries;
    }

    /** For each partition, the offset after its last entry. */
    synchronized Map<TopicPartition, Integer> ends() {
        Map<TopicPartition, Integer> ends = new HashMap<>();
        offsets.forEach((partition, seen) -> ends.put(partition, seen.length()));
        return ends;
    }

    boolean hasReached(Map<TopicPartition, Integer> wanted) {
        Map<TopicPartition, Integer> own = ends();
        return wanted.entrySet().stream().allMatch(end -> own.getOrDefault(end.getKey(), 0) >= end.getValue());
    }

    /** How this differs from what it should be. Neither may be changing. */
    synchronized List<String> differencesFrom(Tally expected) {
        List<String> differences = new ArrayList<>();
        expected.notIn(this).forEach(record -> differences.add("lost " + record));
        notIn(expected).forEach(record -> differences.add("unexpected " + record));
        if (entries != expected.entries) {
            differences.add(entries + " records instead of " + expected.entries);
        } else if (fingerprint != expected.fingerprint) {
            differences.add("a record has the wrong content");
        }
        return differences;
    }

    static byte[] sha256(byte[] bytes) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(bytes);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    private List<String> notIn(Tally other) {
        List<String> examples = new ArrayList<>();
        offsets.forEach((partition, seen) -> {
            BitSet only = (BitSet) seen.clone();
            only.andNot(other.offsets.getOrDefault(partition, new BitSet()));
            only.stream().limit(MAX_EXAMPLES).forEach(offset -> examples.add(partition + "@" + offset));
        });
        return examples;
    }
}

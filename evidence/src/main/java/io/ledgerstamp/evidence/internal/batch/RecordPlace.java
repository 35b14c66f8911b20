package io.ledgerstamp.evidence.internal.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

/** Where a record lies. */
public record RecordPlace(String topic, int partition, long offset) {
    /** The key of a rejection and of an event's stamp, and that stamp's name in an evidence folder. */
    public String name() {
        return topic + "-" + partition + "-" + offset;
    }

    /** For scratch tables only. */
    public byte[] toBytes() {
        return (partition + " " + offset + " " + topic).getBytes(UTF_8);
    }

    public static RecordPlace fromBytes(byte[] bytes) {
        String[] parts = new String(bytes, UTF_8).split(" ", 3);
        return new RecordPlace(parts[2], Integer.parseInt(parts[0]), Long.parseLong(parts[1]));
    }
}

package io.ledgerstamp.ksi;

/** The side that the running hash takes in one step of a hash chain. The sibling takes the other. */
public enum Direction {
    LEFT(0x07),
    RIGHT(0x08);

    private final int tag;

    Direction(int tag) {
        this.tag = tag;
    }

    static Direction ofTag(int tag) {
        return tag == LEFT.tag ? LEFT : RIGHT;
    }

    int tag() {
        return tag;
    }

    /** One step up a tree: the hash of the left operand, the right operand and the parent's level. */
    Imprint join(HashAlgorithm algorithm, Imprint running, Sibling sibling, int level) {
        byte[] levelByte = {(byte) level};
        return this == LEFT
                ? algorithm.hash(running.toBytes(), sibling.toBytes(), levelByte)
                : algorithm.hash(sibling.toBytes(), running.toBytes(), levelByte);
    }
}

package io.ledgerstamp.ledger.input;

/** Hears of everything in a file, in order, on the thread that reads it. Lines count from 1. */
public interface FileListener {
    /** A transaction that begins on this line. */
    void found(long line, Reading.Found transaction);

    /** An item that begins on this line and cannot be read. {@code text} holds its first 512 KiB. */
    void refused(long line, Reading.Refused refusal, byte[] text);

    /** A line that is plainly not meant as a transaction. {@code what} is a phrase such as "a title". */
    default void skipped(long line, String what) {}
}

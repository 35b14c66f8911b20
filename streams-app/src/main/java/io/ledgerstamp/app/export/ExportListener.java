package io.ledgerstamp.app.export;

/** Hears of an export as it goes, on the caller's thread. The texts may quote records. */
@FunctionalInterface
public interface ExportListener {
    /** Something was left out, or is in doubt. */
    void problem(String line);

    /** How far the present step is. Each step counts from zero. */
    default void progress(long done, long total) {}
}

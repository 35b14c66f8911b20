package io.ledgerstamp.ledger;

import java.util.Locale;

/** A ledger object, and what a transaction did to it. */
public record AffectedKeylet(Keylet keylet, Action action) {
    /** What is known to have happened to the object. */
    public enum Action {
        CREATED,
        MODIFIED,
        DELETED,
        /** A transaction without metadata names the object, which may or may not exist. */
        NAMED;

        /** The name in outputs, such as {@code created}. */
        public String id() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}

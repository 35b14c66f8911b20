package io.ledgerstamp.ledger.hook;

import io.ledgerstamp.ledger.Keylet;
import java.util.Optional;

/** The live objects of a ledger, as {@link Hooks#ledgerKeylet} searches them. */
@FunctionalInterface
public interface KeyletSource {
    /**
     * The live object with the lowest key such that {@code low.key() < key <= high.key()}, with its true type.
     *
     * <p>Both bounds have the type to search for, or {@link Keylet#ANY_TYPE}, and the low key is below the high one.
     */
    Optional<Keylet> first(Keylet low, Keylet high);
}

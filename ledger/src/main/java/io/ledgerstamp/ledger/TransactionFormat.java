package io.ledgerstamp.ledger;

import java.util.Set;

/**
 * The fields of one type of transaction, those common to all types included.
 *
 * @param allowed the ids of all the fields that it takes
 * @param required the ids of those that it must have
 */
public record TransactionFormat(Set<Integer> allowed, Set<Integer> required) {
    public TransactionFormat {
        allowed = Set.copyOf(allowed);
        required = Set.copyOf(required);
    }
}

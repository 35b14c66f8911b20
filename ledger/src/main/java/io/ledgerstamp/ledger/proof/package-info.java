/** Recomputes a ledger's hashes, which show that its transactions and its state are whole and unaltered. */
@NullMarked
package io.ledgerstamp.ledger.proof;

import org.jspecify.annotations.NullMarked;

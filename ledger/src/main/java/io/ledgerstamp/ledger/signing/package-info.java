/** From a transaction's bytes to a verdict on its signatures. */
@NullMarked
package io.ledgerstamp.ledger.signing;

import org.jspecify.annotations.NullMarked;

/** The JSON form of transactions, metadata and ledger objects. */
@NullMarked
package io.ledgerstamp.ledger.json;

import org.jspecify.annotations.NullMarked;

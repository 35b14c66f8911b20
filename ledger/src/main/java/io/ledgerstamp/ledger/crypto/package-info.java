/** The two signature schemes of the ledger, on native libraries or in Java. */
@NullMarked
package io.ledgerstamp.ledger.crypto;

import org.jspecify.annotations.NullMarked;

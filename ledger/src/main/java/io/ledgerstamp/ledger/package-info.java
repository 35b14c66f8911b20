/** XRP Ledger and Xahau: the STObject codec, the Hook functions, signature checks and keylets. */
@NullMarked
package io.ledgerstamp.ledger;

import org.jspecify.annotations.NullMarked;

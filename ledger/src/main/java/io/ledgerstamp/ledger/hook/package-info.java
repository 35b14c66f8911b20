/** Xahau's Hook functions {@code sto_erase}, {@code util_verify} and {@code ledger_keylet}, and redaction. */
@NullMarked
package io.ledgerstamp.ledger.hook;

import org.jspecify.annotations.NullMarked;

/** Shared by Ledgerstamp's own modules. Not for users: anything here may change in any release. */
@NullMarked
package io.ledgerstamp.ledger.internal;

import org.jspecify.annotations.NullMarked;

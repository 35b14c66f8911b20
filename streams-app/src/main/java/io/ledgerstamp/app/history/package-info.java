/** Reads back what was stamped, for audits and exports: with read access only, and in bounded memory. */
@NullMarked
package io.ledgerstamp.app.history;

import org.jspecify.annotations.NullMarked;

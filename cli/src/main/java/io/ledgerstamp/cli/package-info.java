/** The ledgerstamp command and its distribution archive. */
@NullMarked
package io.ledgerstamp.cli;

import org.jspecify.annotations.NullMarked;

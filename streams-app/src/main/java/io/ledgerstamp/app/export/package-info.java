/** Writes evidence folders. */
@NullMarked
package io.ledgerstamp.app.export;

import org.jspecify.annotations.NullMarked;

/** Guardtime KSI: signatures, local trees, verification, extending and an asynchronous client. */
@NullMarked
package io.ledgerstamp.ksi;

import org.jspecify.annotations.NullMarked;

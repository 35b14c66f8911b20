/** Collects a partition's records into batches, has them signed and extended, and looks stamps up. */
@NullMarked
package io.ledgerstamp.app.stamping;

import org.jspecify.annotations.NullMarked;

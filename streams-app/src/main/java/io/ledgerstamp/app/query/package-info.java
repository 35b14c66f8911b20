/** Reads committed state from store partitions, here or on the instance that owns them. */
@NullMarked
package io.ledgerstamp.app.query;

import org.jspecify.annotations.NullMarked;

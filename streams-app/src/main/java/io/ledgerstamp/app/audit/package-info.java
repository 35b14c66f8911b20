/** Holds a topic, or a copy of it, against its chains of signed batches. */
@NullMarked
package io.ledgerstamp.app.audit;

import org.jspecify.annotations.NullMarked;

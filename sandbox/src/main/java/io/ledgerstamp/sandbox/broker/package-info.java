/** A real single-node Kafka broker inside the process. */
@NullMarked
package io.ledgerstamp.sandbox.broker;

import org.jspecify.annotations.NullMarked;

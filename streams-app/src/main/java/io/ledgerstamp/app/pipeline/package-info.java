/** The topologies, and the Kafka Streams client that runs each. */
@NullMarked
package io.ledgerstamp.app.pipeline;

import org.jspecify.annotations.NullMarked;

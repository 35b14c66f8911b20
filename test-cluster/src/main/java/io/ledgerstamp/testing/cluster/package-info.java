/** The Kafka broker and the schema registry that integration tests share. */
@NullMarked
package io.ledgerstamp.testing.cluster;

import org.jspecify.annotations.NullMarked;

/** Settings: what they are, where they come from, and the Kafka client properties that follow from them. */
@NullMarked
package io.ledgerstamp.app.config;

import org.jspecify.annotations.NullMarked;

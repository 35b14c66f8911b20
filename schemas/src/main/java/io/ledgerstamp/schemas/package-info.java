/** Avro schemas of Ledgerstamp's topics, and a serde for Confluent's wire format. */
@NullMarked
package io.ledgerstamp.schemas;

import org.jspecify.annotations.NullMarked;

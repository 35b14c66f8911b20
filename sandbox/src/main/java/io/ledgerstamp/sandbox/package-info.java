/** An embedded Kafka broker, a schema registry, a KSI gateway and a traffic generator. */
@NullMarked
package io.ledgerstamp.sandbox;

import org.jspecify.annotations.NullMarked;

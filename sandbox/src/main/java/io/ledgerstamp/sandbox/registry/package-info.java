/** A small schema registry with the part of Confluent's REST API that clients need. */
@NullMarked
package io.ledgerstamp.sandbox.registry;

import org.jspecify.annotations.NullMarked;

/** Copies validated ledgers from nodes to the input topic, each transaction once. */
@NullMarked
package io.ledgerstamp.app.ingest;

import org.jspecify.annotations.NullMarked;

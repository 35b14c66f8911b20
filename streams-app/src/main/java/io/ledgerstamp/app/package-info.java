/** The Kafka Streams topology, its queries, ingest, audit and export. */
@NullMarked
package io.ledgerstamp.app;

import org.jspecify.annotations.NullMarked;

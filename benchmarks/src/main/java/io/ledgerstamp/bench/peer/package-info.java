/** The alternative to Ledgerstamp: a plain Kafka Streams application made of xrpl4j and Guardtime's SDK. */
@NullMarked
package io.ledgerstamp.bench.peer;

import org.jspecify.annotations.NullMarked;

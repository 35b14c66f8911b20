/** {@code benchmarks/run}. This process holds the broker and the gateway, and each case runs in one of its own. */
@NullMarked
package io.ledgerstamp.bench;

import org.jspecify.annotations.NullMarked;

/** Made-up but properly signed transactions, for the demo, tests and benchmarks. Its keys come from public seeds. */
@NullMarked
package io.ledgerstamp.sandbox.traffic;

import org.jspecify.annotations.NullMarked;

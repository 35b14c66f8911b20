/** Finds transactions in what people have: binary, hex, CSV, and the JSON that nodes and explorers give. */
@NullMarked
package io.ledgerstamp.ledger.input;

import org.jspecify.annotations.NullMarked;

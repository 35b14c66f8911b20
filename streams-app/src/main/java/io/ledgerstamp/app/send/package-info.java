/** Takes transactions from files to the input topic. */
@NullMarked
package io.ledgerstamp.app.send;

import org.jspecify.annotations.NullMarked;

/** Helpers that the tests of every module share. Not shipped. */
@NullMarked
package io.ledgerstamp.testing;

import org.jspecify.annotations.NullMarked;

/** From settings to trust material, and from a verification to an explanation that people and programs can read. */
@NullMarked
package io.ledgerstamp.app.trust;

import org.jspecify.annotations.NullMarked;

/** A local KSI gateway. Its signatures are valid KSI under a key of its own, and prove nothing to outsiders. */
@NullMarked
package io.ledgerstamp.sandbox.gateway;

import org.jspecify.annotations.NullMarked;

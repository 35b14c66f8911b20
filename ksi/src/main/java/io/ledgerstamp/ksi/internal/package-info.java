/** The TLV encoding, shared with the service client and the sandbox. Not for users: it may change in any release. */
@NullMarked
package io.ledgerstamp.ksi.internal;

import org.jspecify.annotations.NullMarked;

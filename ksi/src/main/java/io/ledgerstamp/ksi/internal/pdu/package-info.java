/** Version 2 of KSI's wire protocol, for the client and for the sandbox's gateway. Not for users. */
@NullMarked
package io.ledgerstamp.ksi.internal.pdu;

import org.jspecify.annotations.NullMarked;

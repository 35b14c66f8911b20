/** What the console shows beyond the stores: recent activity, a transaction's content, and a signature's proof. */
@NullMarked
package io.ledgerstamp.app.console;

import org.jspecify.annotations.NullMarked;

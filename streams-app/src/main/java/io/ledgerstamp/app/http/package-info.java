/** The HTTP API. */
@NullMarked
package io.ledgerstamp.app.http;

import org.jspecify.annotations.NullMarked;

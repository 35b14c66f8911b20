/** Tries all that the application will need, and changes nothing. */
@NullMarked
package io.ledgerstamp.app.doctor;

import org.jspecify.annotations.NullMarked;

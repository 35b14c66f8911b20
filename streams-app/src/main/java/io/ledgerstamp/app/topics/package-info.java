/** Creates our topics, and checks that existing ones can hold what we write. */
@NullMarked
package io.ledgerstamp.app.topics;

import org.jspecify.annotations.NullMarked;

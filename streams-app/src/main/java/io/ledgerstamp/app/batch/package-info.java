/** A batch as evidence: its manifest, its trees, and the stamps that follow from it. These formats never change. */
@NullMarked
package io.ledgerstamp.app.batch;

import org.jspecify.annotations.NullMarked;

/** The commands that work on signature files and evidence folders: {@code verify} and {@code extend}. */
@NullMarked
package io.ledgerstamp.cli.signature;

import org.jspecify.annotations.NullMarked;

/** What every command shares: options, output, progress, logging, errors and exit codes. */
@NullMarked
package io.ledgerstamp.cli.frame;

import org.jspecify.annotations.NullMarked;

/** What the sandbox's services need from the machine: ports and durable files. */
@NullMarked
package io.ledgerstamp.sandbox.host;

import org.jspecify.annotations.NullMarked;

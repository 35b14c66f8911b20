/** The application's KSI services: made from the settings, probed at start-up, and shown in health and metrics. */
@NullMarked
package io.ledgerstamp.app.gateway;

import org.jspecify.annotations.NullMarked;

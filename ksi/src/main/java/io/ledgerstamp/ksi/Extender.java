package io.ledgerstamp.ksi;

import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;

/** Access to the calendar, for extending and for verification. */
@FunctionalInterface
public interface Extender {
    /**
     * Asks for the chain from one second to a later root, without blocking. The future must complete within a bounded
     * time. Callers judge whether the chain is the one that they asked for.
     *
     * @param aggregationTime Unix seconds
     * @param publicationTime Unix seconds, or empty for the newest second of the calendar
     */
    CompletableFuture<CalendarChain> calendarChain(long aggregationTime, OptionalLong publicationTime);
}

package io.ledgerstamp.app.http;

import io.ledgerstamp.app.index.KeyletIndex;
import io.ledgerstamp.app.query.Deadline;
import io.ledgerstamp.app.query.QueryRouter;
import java.time.Duration;
import java.util.Optional;

/** What the routes answer from, once the application exists. */
record Backend(
        ServedApplication application,

        Optional<KeyletIndex> index,
        QueryRouter queries,
        ConsoleRoutes console,
        String ledgerTopic,
        Duration timeout) {

    Deadline deadline() {
        return Deadline.after(timeout);
    }
}

package io.ledgerstamp.app.http;

import io.ledgerstamp.app.index.KeyletIndex;
import io.ledgerstamp.app.query.Pipeline;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.Map;
import java.util.Optional;

/** What the HTTP API shows of the application. Request threads call it, so no method may wait for the network. */
public interface ServedApplication {
    /** By source topic. Read once. */
    Map<String, Pipeline> pipelines();

    /** Empty if the index is off. Read once. */
    Optional<KeyletIndex> index();

    Health liveness();

    Health readiness();

    /** The fields of {@code /v1/status}, as values that Jackson can write. It adds {@code index} and {@code instances}. */
    Map<String, Object> status();

    PrometheusMeterRegistry metrics();
}

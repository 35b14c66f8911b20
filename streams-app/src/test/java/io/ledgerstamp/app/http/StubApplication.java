package io.ledgerstamp.app.http;

import io.ledgerstamp.app.index.KeyletIndex;
import io.ledgerstamp.app.query.Pipeline;
import io.ledgerstamp.app.trust.Verifier;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.avro.Schema;

/** Serves the given pipelines, and is always well. */
public record StubApplication(Map<String, Pipeline> pipelines, Optional<KeyletIndex> index)
        implements ServedApplication {
    @Override
    public Set<String> sourceTopics() {
        return pipelines.keySet();
    }

    @Override
    public Optional<Pipeline> pipeline(String topic) {
        return Optional.ofNullable(pipelines.get(topic));
    }

    @Override
    public Verifier verifier() {
        return Verifier.of(Optional.empty(), Optional.empty());
    }

    @Override
    public Function<byte[], Optional<Schema>> writerSchemas() {
        return value -> Optional.empty();
    }

    @Override
    public Health liveness() {
        return Health.up();
    }

    @Override
    public Health readiness() {
        return Health.up();
    }

    @Override
    public Map<String, Object> status() {
        return Map.of("network", "xrpl");
    }

    @Override
    public PrometheusMeterRegistry metrics() {
        PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        registry.counter("stub.records").increment();
        return registry;
    }
}

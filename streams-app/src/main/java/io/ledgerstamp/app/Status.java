package io.ledgerstamp.app;

import io.ledgerstamp.app.config.LedgerSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.gateway.GatewayHealth;
import io.ledgerstamp.app.gateway.Gateways;
import io.ledgerstamp.app.http.Health;
import io.ledgerstamp.app.http.ServedApplication;
import io.ledgerstamp.app.index.KeyletIndex;
import io.ledgerstamp.app.pipeline.GatewayNotary;
import io.ledgerstamp.app.pipeline.PipelineRunner;
import io.ledgerstamp.app.pipeline.Pipelines;
import io.ledgerstamp.app.pipeline.Supervisor;
import io.ledgerstamp.app.query.Pipeline;
import io.ledgerstamp.app.stamping.Backlog;
import io.ledgerstamp.app.trust.Verifier;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.avro.Schema;

/** What the instance says of itself over HTTP. */
record Status(
        Settings settings,
        Pipelines pipelines,
        Supervisor supervisor,
        Gateways gateways,
        GatewayNotary notary,
        Verifier verifier,
        PrometheusMeterRegistry metrics)
        implements ServedApplication {

    @Override
    public Set<String> sourceTopics() {
        return supervisor.runners().stream().map(PipelineRunner::topic).collect(Collectors.toSet());
    }

    @Override
    public Optional<Pipeline> pipeline(String topic) {
        return supervisor.runners().stream()
                .filter(runner -> runner.topic().equals(topic))
                .findAny()
                .flatMap(PipelineRunner::pipeline);
    }

    @Override
    public Optional<KeyletIndex> index() {
        return pipelines.index();
    }

    @Override
    public Function<byte[], Optional<Schema>> writerSchemas() {
        return pipelines.writerSchemas()::writerOf;
    }

    @Override
    public Health liveness() {
        return fatalProblem().isPresent() ? Health.down("stream threads keep dying; see the log") : Health.up();
    }

    /** An unreachable gateway leaves the instance ready, since it still takes input and answers queries. */
    @Override
    public Health readiness() {
        if (gateways.health().everyAggregatorRefusesLogin()) {
            return Health.down("the gateway refuses ksi.aggregator.user or ksi.aggregator.key");
        }
        if (pipelines.backlog().isDraining()) {
            return Health.down("the instance is stopping");
        }
        return supervisor.runners().stream().allMatch(runner -> runner.isRunning() || runner.awaitsTopic())
                ? Health.up()
                : Health.down("a pipeline is starting, rebalancing or restoring");
    }

    @Override
    public Map<String, Object> status() {
        Backlog backlog = pipelines.backlog();
        GatewayHealth health = gateways.health();
        Map<String, Object> status = new LinkedHashMap<>();
        status.put("network", settings.get(LedgerSettings.NETWORK).id());
        status.put("ready", readiness().isUp());
        status.put("sandbox", notary.isSandbox());
        status.put("problems", problems(backlog, health));
        status.put(
                "pipelines",
                supervisor.runners().stream()
                        .map(runner -> new PipelineStatus(runner.topic(), runner.state(), runner.lag()))
                        .toList());
        status.put(
                "backlog",
                new BacklogStatus(
                        backlog.records(),
                        backlog.batches(),
                        backlog.oldestAge(System.currentTimeMillis()).toSeconds(),
                        backlog.holdsInput()));
        status.put("gateways", health.gateways());
        return status;
    }

    Optional<String> fatalProblem() {
        return supervisor.runners().stream()
                .filter(PipelineRunner::isDead)
                .flatMap(runner -> runner.problem().stream())
                .findFirst();
    }

    private List<String> problems(Backlog backlog, GatewayHealth health) {
        List<String> problems = new ArrayList<>(health.problems());
        supervisor.runners().forEach(runner -> runner.problem().ifPresent(problems::add));
        pipelines.writerSchemas().problem().ifPresent(problems::add);
        notary.problem().ifPresent(problems::add);
        problems.addAll(backlog.problems());
        return problems;
    }

    record PipelineStatus(String topic, String state, long lag) {}

    record BacklogStatus(long records, long batches, long oldestAgeSeconds, boolean inputHeld) {}
}

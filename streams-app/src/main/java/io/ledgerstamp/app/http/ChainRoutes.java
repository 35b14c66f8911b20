package io.ledgerstamp.app.http;

import io.javalin.http.Context;
import io.ledgerstamp.app.kafka.query.Deadline;
import io.ledgerstamp.app.stamping.ChainBrowser;
import io.ledgerstamp.app.stamping.StampQueries;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;

/** The console's lists of chains, batches and records. */
final class ChainRoutes {
    private ChainRoutes() {}

    /** Those of the source topics, or of one. */
    static void chains(Backend backend, Context context) {
        Optional<String> only = Parameters.query(context, "topic");
        Set<String> topics = new HashSet<>(backend.application().sourceTopics());
        only.ifPresent(topic -> topics.retainAll(Set.of(topic)));
        // Each pipeline is asked once, under the name of any of its topics.
        Map<Boolean, String> pipelines = new HashMap<>();
        topics.forEach(topic -> pipelines.put(topic.equals(backend.ledgerTopic()), topic));
        Deadline deadline = backend.deadline();
        Json.send(
                context,
                pipelines.entrySet().stream()
                        .flatMap(each ->
                                StampQueries.chains(backend.queries(), each.getValue(), each.getKey(), deadline)
                                        .stream())
                        .filter(chain -> topics.contains(chain.topic()))
                        .sorted(Comparator.comparingInt(ChainBrowser.ChainState::partition))
                        .toList());
    }

    static void batches(Backend backend, Context context) {
        TopicPartition chain = StampRoutes.partitionIn(backend, context);
        Json.send(
                context,
                StampQueries.batches(
                                backend.queries(),
                                chain,
                                chain.topic().equals(backend.ledgerTopic()),
                                from(context, Long.MAX_VALUE).orElse(Long.MAX_VALUE),
                                backend.deadline())
                        .orElseThrow(ChainRoutes::noSuchPartition));
    }

    static void records(Backend backend, Context context) {
        TopicPartition chain = StampRoutes.partitionIn(backend, context);
        Json.send(
                context,
                StampQueries.records(
                                backend.queries(),
                                chain,
                                chain.topic().equals(backend.ledgerTopic()),
                                Parameters.number("sequence", context.pathParam("sequence"), 0, Long.MAX_VALUE - 1),
                                from(context, Integer.MAX_VALUE).orElse(0L).intValue(),
                                backend.deadline())
                        .orElseThrow(ChainRoutes::noSuchPartition));
    }

    private static Optional<Long> from(Context context, long max) {
        return Parameters.query(context, "from").map(text -> Parameters.number("from", text, 0, max));
    }

    private static Problem noSuchPartition() {
        return Problem.notFound("the topic has no such partition");
    }
}

package io.ledgerstamp.app.stamping;

import io.ledgerstamp.app.kafka.query.Deadline;
import io.ledgerstamp.app.kafka.query.Queries;
import io.ledgerstamp.app.kafka.query.QueryType;
import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import io.ledgerstamp.internal.Hex;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Asks the partitions of a pipeline, wherever they are, what became of a record. */
public final class StampQueries {
    /** One partition's answer. */
    record Answer(@Nullable RecordStatus found) {}

    private static final QueryType<String, Answer> BY_HASH = new QueryType<>(
            "stamp-by-hash",
            StampLookup.BATCHES,
            String.class,
            Answer.class,
            (stores, hash) ->
                    new Answer(StampLookup.byHash(stores, Hex.parse(hash)).orElse(null)));

    record Places(List<RecordPlace> places) {}

    private static final QueryType<String, Places> PLACES = new QueryType<>(
            "places-by-hash",
            StampLookup.BATCHES,
            String.class,
            Places.class,
            (stores, hash) -> new Places(StampLookup.placesOf(stores, Hex.parse(hash))));
    private static final QueryType<Long, Answer> BY_OFFSET = new QueryType<>(
            "stamp-by-offset",
            StampLookup.BATCHES,
            Long.class,
            Answer.class,
            (stores, offset) -> new Answer(
                    StampLookup.byOffset(stores, StoreKeys.ONLY_CHAIN, offset).orElse(null)));

    private static final QueryType<RecordPlace, Answer> EVENT_BY_PLACE = new QueryType<>(
            "event-by-place",
            StampLookup.BATCHES,
            RecordPlace.class,
            Answer.class,
            (stores, place) ->
                    new Answer(StampLookup.byOffset(stores, StoreKeys.ofEvents(partitionOf(place)), place.offset())
                            .orElse(null)));

    private static final QueryType<Boolean, ChainBrowser.Chains> CHAINS = new QueryType<>(
            "chains", StampLookup.BATCHES, Boolean.class, ChainBrowser.Chains.class, ChainBrowser::chains);

    private static final QueryType<ChainBrowser.Question, ChainBrowser.Batches> BATCHES = new QueryType<>(
            "batches",
            StampLookup.BATCHES,
            ChainBrowser.Question.class,
            ChainBrowser.Batches.class,
            ChainBrowser::batches);

    private static final QueryType<ChainBrowser.Question, ChainBrowser.Records> RECORDS = new QueryType<>(
            "batch-records",
            StampLookup.BATCHES,
            ChainBrowser.Question.class,
            ChainBrowser.Records.class,
            ChainBrowser::records);

    /** What instances ask of each other. */
    public static final List<QueryType<?, ?>> QUERY_TYPES =
            List.of(BY_HASH, PLACES, BY_OFFSET, EVENT_BY_PLACE, CHAINS, BATCHES, RECORDS);

    private StampQueries() {}

    /** A transaction may have been sent more than once, to any partitions. */
    public static Optional<RecordStatus> byHash(Queries queries, String topic, byte[] hash, Deadline deadline) {
        return queries.askAll(BY_HASH, topic, Hex.of(hash), deadline).stream()
                .map(Answer::found)
                .filter(Objects::nonNull)
                .min(RecordStatus.EARLIEST_STAMP_FIRST);
    }

    /** Each copy of a transaction, up to a few in a partition. */
    public static List<RecordPlace> placesOf(Queries queries, String topic, byte[] hash, Deadline deadline) {
        return queries.askAll(PLACES, topic, Hex.of(hash), deadline).stream()
                .flatMap(answer -> answer.places().stream())
                .toList();
    }

    public static Optional<RecordStatus> inLedgerTopic(Queries queries, RecordPlace place, Deadline deadline) {
        return place.partition() >= queries.partitionsOf(BY_OFFSET, place.topic())
                ? Optional.empty()
                : Optional.ofNullable(queries.ask(BY_OFFSET, place.topic(), place.partition(), place.offset(), deadline)
                        .found());
    }

    public static Optional<RecordStatus> inEventTopic(Queries queries, RecordPlace place, Deadline deadline) {
        int task = EventTasks.of(partitionOf(place), queries.partitionsOf(EVENT_BY_PLACE, place.topic()));
        return Optional.ofNullable(queries.ask(EVENT_BY_PLACE, place.topic(), task, place, deadline)
                .found());
    }

    /** All chains of the pipeline that stamps this topic. */
    public static List<ChainBrowser.ChainState> chains(
            Queries queries, String topic, boolean ledger, Deadline deadline) {
        return queries.askAll(CHAINS, topic, ledger, deadline).stream()
                .flatMap(task -> task.chains().stream())
                .toList();
    }

    /** A page of a chain, from a sequence number down. */
    public static Optional<ChainBrowser.Batches> batches(
            Queries queries, TopicPartition chain, boolean ledger, long from, Deadline deadline) {
        return browse(
                queries,
                BATCHES,
                new ChainBrowser.Question(chain.topic(), chain.partition(), ledger, from, 0),
                deadline);
    }

    /** A page of a batch, from the record of an index on. */
    public static Optional<ChainBrowser.Records> records(
            Queries queries, TopicPartition chain, boolean ledger, long sequence, int from, Deadline deadline) {
        return browse(
                queries,
                RECORDS,
                new ChainBrowser.Question(chain.topic(), chain.partition(), ledger, sequence, from),
                deadline);
    }

    private static <A> Optional<A> browse(
            Queries queries,
            QueryType<ChainBrowser.Question, A> type,
            ChainBrowser.Question question,
            Deadline deadline) {
        int tasks = queries.partitionsOf(type, question.topic());
        int task = question.ledger()
                ? question.partition()
                : EventTasks.of(new TopicPartition(question.topic(), question.partition()), tasks);
        return task < tasks
                ? Optional.of(queries.ask(type, question.topic(), task, question, deadline))
                : Optional.empty();
    }

    private static TopicPartition partitionOf(RecordPlace place) {
        return new TopicPartition(place.topic(), place.partition());
    }
}

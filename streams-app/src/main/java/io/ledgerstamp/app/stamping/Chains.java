package io.ledgerstamp.app.stamping;

import io.ledgerstamp.app.kafka.source.ReadPosition;
import io.ledgerstamp.app.kafka.source.SourceReader;
import io.ledgerstamp.app.kafka.source.SourceSignal;
import io.ledgerstamp.evidence.internal.batch.TopicId;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The chains of one task. It may have hundreds, so a tick visits those that have work, and a few of the others. */
final class Chains implements SourceReader.Task {
    /** A tick begins no further batch after this many records, which keeps a drain inside the transaction time-out. */
    static final int MAX_RECORDS_PER_TICK = 4_000;

    private static final int MAX_UPKEEPS_PER_TICK = 32;

    private final BiFunction<TopicPartition, TopicId, Chain> opener;
    private final Map<TopicPartition, Chain> all = new HashMap<>();

    /** Each goes to the back when it has had its turn. */
    private final Set<Chain> busy = new LinkedHashSet<>();

    private final Deque<Chain> upkeep = new ArrayDeque<>();
    private @Nullable Chain current;

    /**
     * @param stored the partitions that the store has chains of, which are signed even if their topics have gone
     * @param opener opens a partition's chain, or starts one in the topic of that id
     */
    Chains(List<TopicPartition> stored, BiFunction<TopicPartition, TopicId, Chain> opener) {
        this.opener = opener;
        stored.forEach(source -> busy.add(open(source, TopicId.NONE)));
    }

    @Override
    public Optional<ReadPosition> positionIn(TopicPartition source) {
        return Optional.ofNullable(all.get(source)).map(Chain::position);
    }

    @Override
    public long lastListedIn(TopicPartition source) {
        return Optional.ofNullable(all.get(source)).map(Chain::lastOffset).orElse(-1L);
    }

    @Override
    public boolean isBusy() {
        return !busy.isEmpty();
    }

    /** Every run of records comes after a signal that names its partition. */
    void accept(BatchInput input) {
        if (input instanceof BatchInput.Signal signalled) {
            SourceSignal signal = signalled.signal();
            Chain known = all.get(signal.partition());
            current = known == null ? open(signal.partition(), signal.topicId()) : known;
            current.follow(signal);
        } else {
            Objects.requireNonNull(current).add(((BatchInput.Run) input).records());
        }
        busy.add(current);
    }

    void sign(long nowMillis) {
        int budget = MAX_RECORDS_PER_TICK;
        for (int turns = busy.size(); turns > 0 && budget > 0; turns--) {
            Chain chain = busy.iterator().next();
            busy.remove(chain);
            budget = chain.sign(nowMillis, budget);
            if (!chain.isIdle()) {
                busy.add(chain);
            }
        }
    }

    void extendAndDrop(long nowMillis) {
        int budget = MAX_RECORDS_PER_TICK;
        for (int turns = Math.min(upkeep.size(), MAX_UPKEEPS_PER_TICK); turns > 0 && budget > 0; turns--) {
            Chain chain = upkeep.remove();
            upkeep.add(chain);
            budget = chain.extendAndDrop(nowMillis, budget);
        }
    }

    void close() {
        all.values().forEach(Chain::close);
    }

    private Chain open(TopicPartition source, TopicId topicId) {
        Chain chain = opener.apply(source, topicId);
        all.put(source, chain);
        upkeep.add(chain);
        return chain;
    }
}

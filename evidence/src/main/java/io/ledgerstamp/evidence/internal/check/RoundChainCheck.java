package io.ledgerstamp.evidence.internal.check;

import io.ledgerstamp.evidence.Finding;
import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import io.ledgerstamp.evidence.internal.round.RoundHeader;
import io.ledgerstamp.internal.Hex;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Checks that rounds form one chain. They come in the order of their topic, where a round may stand twice. */
public final class RoundChainCheck {
    private final Map<String, Map<Integer, Long>> topicEnds = new TreeMap<>();
    private Checkpoint.Rounds earlier = Checkpoint.Rounds.NONE;
    private boolean sawEarlier;
    private boolean skipped;
    private long number = -1;
    private String topic = "";
    private byte[] hash = new byte[0];

    /** Notes how far the rounds topic or the sealed topic is read. */
    public void reads(TopicSnapshot topic) {
        topic.partitions()
                .forEach((partition, span) -> topicEnds
                        .computeIfAbsent(topic.name(), name -> new TreeMap<>())
                        .put(partition, span.end()));
    }

    /** Says that rounds were left unread before the next one, which therefore need not follow the last. */
    public void skip() {
        skipped = true;
    }

    public void follow(RecordPlace place, RoundHeader header, Consumer<BatchFault> faults) {
        byte[] own = header.hash();
        boolean follows = header.number() == number + 1 && (number < 0 || Arrays.equals(header.previousHash(), hash));
        if (!follows && !skipped && !Arrays.equals(own, hash)) {
            faults.accept(new BatchFault(
                    Finding.Kind.CHAIN_BROKEN,
                    place,
                    null,
                    "is round " + header.number()
                            + (number < 0
                                    ? ", and the rounds before it are gone"
                                    : ", which does not follow round " + number + " before it")));
        }
        skipped = false;
        topic = place.topic();
        number = header.number();
        hash = own;
        sawEarlier |= Hex.of(own).equalsIgnoreCase(earlier.lastHash());
    }

    void expect(Checkpoint.Rounds atCheckpoint) {
        earlier = atCheckpoint;
    }

    boolean lacksExpected() {
        return !earlier.lastHash().isEmpty() && !sawEarlier;
    }

    /** Reports that the checkpoint's round is gone, if it is, and gives what the next checkpoint keeps. */
    Checkpoint.Rounds finish(Findings findings) {
        if (lacksExpected()) {
            findings.addElsewhere(new Finding(
                    Finding.Kind.CHAIN_BROKEN,
                    earlier.topic(),
                    0,
                    0,
                    0,
                    "the checkpoint's last round is gone: the rounds were cut off or rewritten"));
        }
        return new Checkpoint.Rounds(topic, Hex.of(hash), topicEnds);
    }
}

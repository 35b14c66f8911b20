package io.ledgerstamp.sandbox.gateway;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.random.RandomGenerator;

/**
 * Ways for the gateway to misbehave, each for a share from 0 to 1 of the signing and extending requests. Each method
 * gives a changed copy. Requests for the configuration are always served properly.
 */
public final class Faults {
    /** What befalls one request. Where two are drawn, the earlier one here wins. */
    enum Fault {
        DROP,
        ERROR,
        WRONG_ANSWER,
        FORGERY,
        BAD_MAC,
        NONE
    }

    private final Duration delay;
    private final Map<Fault, Double> shares;

    private Faults(Duration delay, Map<Fault, Double> shares) {
        this.delay = delay;
        this.shares = shares;
    }

    public static Faults none() {
        return new Faults(Duration.ZERO, Map.of());
    }

    /** Holds every answer back this long. */
    public Faults delay(Duration time) {
        if (time.isNegative()) {
            throw new IllegalArgumentException("a delay cannot be negative");
        }
        return new Faults(time, shares);
    }

    /** Closes the connection instead of answering. */
    public Faults drops(double share) {
        return with(Fault.DROP, share);
    }

    /** Answers with status 0300, an upstream error. */
    public Faults errors(double share) {
        return with(Fault.ERROR, share);
    }

    /** Answers with a sound signature of another hash, or a calendar chain from another leaf. */
    public Faults wrongAnswers(double share) {
        return with(Fault.WRONG_ANSWER, share);
    }

    /** Answers with something consistent in itself, which only the publications file shows to be false. */
    public Faults forgeries(double share) {
        return with(Fault.FORGERY, share);
    }

    /** Answers properly, under a wrong MAC. */
    public Faults badMacs(double share) {
        return with(Fault.BAD_MAC, share);
    }

    private Faults with(Fault fault, double share) {
        if (!(share >= 0 && share <= 1)) {
            throw new IllegalArgumentException("a share of the requests is from 0 to 1, got " + share);
        }
        Map<Fault, Double> changed = new EnumMap<>(Fault.class);
        changed.putAll(shares);
        changed.put(fault, share);
        return new Faults(delay, changed);
    }

    Duration answerDelay() {
        return delay;
    }

    Fault draw(RandomGenerator random) {
        for (Map.Entry<Fault, Double> share : shares.entrySet()) {
            if (random.nextDouble() < share.getValue()) {
                return share.getKey();
            }
        }
        return Fault.NONE;
    }
}

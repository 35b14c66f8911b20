package io.ledgerstamp.ksi;

/**
 * One step of a calendar chain.
 *
 * @param direction the side of the running hash: a right link's sibling covers earlier seconds, a left link's later
 * @param sibling the hash on the other side
 */
public record CalendarLink(Direction direction, Imprint sibling) {
    /** The parent of the running hash and the sibling. Its algorithm is that of the right operand. */
    public Imprint join(Imprint running) {
        HashAlgorithm algorithm = direction == Direction.LEFT ? sibling.algorithm() : running.algorithm();
        return direction.join(algorithm, running, sibling, AggregationChain.MAX_LEVEL);
    }
}

package io.ledgerstamp.app.stamping;

/** How many batches may still be extended in this second. All stream threads of an instance share one. */
public final class ExtendingRate {
    private final int perSecond;
    private long second;
    private int used;

    public ExtendingRate(int perSecond) {
        this.perSecond = perSecond;
    }

    synchronized boolean tryTake(long nowMillis) {
        if (nowMillis / 1000 != second) {
            second = nowMillis / 1000;
            used = 0;
        }
        if (used == perSecond) {
            return false;
        }
        used++;
        return true;
    }
}

package io.ledgerstamp.app.xrpl.index;

import static io.ledgerstamp.app.xrpl.index.Changes.ACCOUNT;
import static io.ledgerstamp.app.xrpl.index.Changes.OFFER;
import static org.assertj.core.api.Assertions.assertThat;

import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;

class EmptyRangesTest {
    private final EmptyRanges empty = new EmptyRanges();

    @Test
    void rangesThatOverlapAreJoinedAndHoldOnlyForTheirType() {
        empty.foundEmpty(key(OFFER, "40"), key(OFFER, "80"), 5);
        empty.foundEmpty(key(OFFER, "20"), key(OFFER, "50"), 6);
        empty.adding(key(ACCOUNT, "30"), 7);

        assertThat(empty.isEmpty(key(OFFER, "20"), key(OFFER, "80"))).isTrue();
        assertThat(empty.isEmpty(key(OFFER, "10"), key(OFFER, "80"))).isFalse();
        assertThat(empty.isEmpty(key(OFFER, "20"), key(OFFER, "90"))).isFalse();
        assertThat(empty.isEmpty(key(ACCOUNT, "40"), key(ACCOUNT, "50"))).isFalse();
    }

    @Test
    void aLookupThatCannotHaveSeenAnUncommittedObjectTeachesNothing() {
        empty.adding(key(OFFER, "50"), 9);
        empty.foundEmpty(key(OFFER, "40"), key(OFFER, "80"), 8);
        assertThat(empty.isEmpty(key(OFFER, "40"), key(OFFER, "80"))).isFalse();

        empty.foundEmpty(key(OFFER, "40"), key(OFFER, "80"), 10);
        assertThat(empty.isEmpty(key(OFFER, "40"), key(OFFER, "80"))).isTrue();

        empty.adding(key(OFFER, "50"), 10);
        assertThat(empty.isEmpty(key(OFFER, "40"), key(OFFER, "80"))).isFalse();
    }

    private static Bytes key(int type, String start) {
        return IndexKeySpace.LIVE.key(Changes.keylet(type, start).bytes());
    }
}

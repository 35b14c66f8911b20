package io.ledgerstamp.app.history;

import io.ledgerstamp.schemas.Batch;
import io.ledgerstamp.schemas.Source;
import org.jspecify.annotations.Nullable;

/**
 * A record of the batch topic that is not sound evidence.
 *
 * @param place where the record itself lies
 * @param claim what it says of itself, if that can be read; none of it is proven
 */
public record BatchFault(Kind kind, Source place, @Nullable Batch claim, String reason) {
    /** What is wrong. */
    public enum Kind {
        UNREADABLE,
        /** It contradicts its signature, or the signature is wrong. */
        FORGED,
        /** The signature gave no verdict. The batch is still used where no verified one stands against it. */
        UNVERIFIED,
        /** Its manifest was signed more than once. The earliest signature is used. */
        SIGNED_AGAIN
    }

    public String describe() {
        return "the record at offset %d of %s partition %d %s"
                .formatted(place.getOffset(), place.getTopic(), place.getPartition(), reason);
    }
}

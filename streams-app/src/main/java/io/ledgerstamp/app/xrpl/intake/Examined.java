package io.ledgerstamp.app.xrpl.intake;

import io.ledgerstamp.app.stamping.Batchable;
import io.ledgerstamp.evidence.internal.batch.ManifestEntry;
import io.ledgerstamp.ledger.Metadata;
import io.ledgerstamp.ledger.input.Reading;
import io.ledgerstamp.ledger.signing.Verdict;
import io.ledgerstamp.schemas.Rejection;
import io.ledgerstamp.schemas.Source;
import org.jspecify.annotations.Nullable;

/** A record of the ledger input topic with all that the outputs need of it, so that nothing is decoded twice. */
public sealed interface Examined extends Batchable {

    /**
     * A transaction that will be stamped.
     *
     * @param metadata null if the input has none that can be read, or no output needs it
     */
    record Accepted(
            ManifestEntry entry,
            Source source,
            Verdict.Accepted verdict,
            @Nullable Metadata metadata,
            Reading.Found input,
            LedgerTag.@Nullable Count count)
            implements Examined {}

    /**
     * A record that will not.
     *
     * @param inLedger the transaction, if a ledger is proven to have accepted it all the same
     */
    record Refused(
            ManifestEntry entry, Rejection rejection, Reading.@Nullable Found inLedger, LedgerTag.@Nullable Count count)
            implements Examined {}
}

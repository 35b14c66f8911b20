package io.ledgerstamp.app.audit;

import io.ledgerstamp.app.audit.Checkpoint.Head;
import io.ledgerstamp.app.audit.Finding.Kind;
import io.ledgerstamp.app.history.BatchCatalog;
import io.ledgerstamp.app.history.BatchFault;
import io.ledgerstamp.schemas.Batch;
import io.ledgerstamp.schemas.Source;
import java.nio.ByteBuffer;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Picks an audit's batches from the batch topic, and makes findings of the records there that are not sound.
 *
 * @param partitions those that the audited topic has
 * @param resumeFrom the checkpoint whose batches are left out, if any
 */
record BatchScope(
        String topic,
        String batchTopic,
        Set<Integer> partitions,
        @Nullable Checkpoint resumeFrom,
        Findings findings,
        AuditListener listener)
        implements BatchCatalog.Observer {

    @Override
    public boolean wantsTopic(String name) {
        return name.equals(topic);
    }

    /** A batch that goes over audited offsets again is wanted, as its later signing time gives it away. */
    @Override
    public boolean wants(Batch claim) {
        Head head = resumeFrom == null ? null : resumeFrom.heads().get(claim.getPartition());
        return head == null
                || claim.getManifestHash()
                        .equals(ByteBuffer.wrap(head.manifestHash().bytes()))
                || claim.getSigningTime().isAfter(head.signedUntil())
                || (claim.getFirstOffset() > head.lastOffset() && claim.getSequence() > head.sequence());
    }

    @Override
    public void fault(BatchFault fault) {
        Source place = fault.place();
        boolean seenBefore = resumeFrom != null
                && place.getOffset() < resumeFrom.batchTopicEnds().getOrDefault(place.getPartition(), 0L);
        if (seenBefore && fault.kind() != BatchFault.Kind.UNVERIFIED) {
            return;
        }
        Kind kind = switch (fault.kind()) {
            case UNREADABLE -> Kind.UNREADABLE_BATCH;
            case FORGED -> Kind.BAD_SIGNATURE;
            case UNVERIFIED -> Kind.UNVERIFIED;
            case SIGNED_AGAIN -> Kind.CHAIN_RESTARTED;
        };
        Batch claim = fault.claim();
        if (claim != null
                && partitions.contains(claim.getPartition())
                && claim.getFirstOffset() >= 0
                && claim.getLastOffset() >= claim.getFirstOffset()) {
            String message = "batch " + claim.getSequence() + ": " + fault.describe();
            findings.add(kind, claim.getPartition(), claim.getFirstOffset(), claim.getLastOffset(), message);
        } else {
            findings.addElsewhere(new Finding(
                    kind,
                    batchTopic,
                    place.getPartition(),
                    place.getOffset(),
                    place.getOffset(),
                    "the record " + fault.reason()));
        }
    }

    @Override
    public void progress(long done, long total) {
        listener.progress(batchTopic, done, total);
    }
}

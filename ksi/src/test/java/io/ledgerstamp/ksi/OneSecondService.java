package io.ledgerstamp.ksi;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ledgerstamp.ksi.internal.TlvWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;

/** A KSI service in memory, whose calendar holds one request: the latest, in the second {@link #TIME}. */
final class OneSecondService implements Aggregator, Extender {
    static final long TIME = 1_700_000_123L;
    static final long HEAD = TIME + 100_000;

    private Imprint leaf = hash("nothing");

    static Imprint hash(String text) {
        return HashAlgorithm.SHA_256.hash(text.getBytes(UTF_8));
    }

    @Override
    public CompletableFuture<KsiSignature> sign(Imprint hash, int level) {
        return CompletableFuture.completedFuture(SignatureBuilder.fromAggregationResponse(respond(hash, level), level)
                .build(level));
    }

    /** The response payload, in which the level is counted but not written. */
    byte[] respond(Imprint hash, int level) {
        AggregationChain chain = AggregationChain.of(
                TIME,
                List.of(),
                hash,
                HashAlgorithm.SHA_256,
                List.of(
                        new AggregationLink(Direction.LEFT, 0, Metadata.of("client", "machine", 7, TIME * 1_000_000)),
                        new AggregationLink(Direction.RIGHT, 2, hash("another client")),
                        new AggregationLink(Direction.LEFT, 0, Metadata.of("gateway"))));
        leaf = chain.aggregate(level).hash();
        return new TlvWriter()
                .integer(0x01, 1)
                .integer(0x04, 0)
                .encoded(chain.toBytes())
                .encoded(chainTo(TIME).toBytes())
                .encoded(TestPublisher.PUBLISHER
                        .sign(publication(TIME).publishedData())
                        .toBytes())
                .wrap(0x02);
    }

    @Override
    public CompletableFuture<CalendarChain> calendarChain(long aggregationTime, OptionalLong publicationTime) {
        return CompletableFuture.completedFuture(chainTo(publicationTime.orElse(HEAD)));
    }

    PublicationRecord publication(long time) {
        return PublicationRecord.of(new PublishedData(time, chainTo(time).root()), List.of("The Times"), List.of());
    }

    CalendarChain chainTo(long publicationTime) {
        return chain(TIME, publicationTime);
    }

    /** The chain from the request as if it stood at that second. Every other subtree is a hash of its range. */
    CalendarChain chain(long leafTime, long publicationTime) {
        List<CalendarLink> links = new ArrayList<>();
        long first = 0;
        long last = publicationTime;
        while (first < last) {
            long split = first + Long.highestOneBit(last - first);
            if (leafTime < split) {
                links.add(0, new CalendarLink(Direction.LEFT, hash(split + ".." + last)));
                last = split - 1;
            } else {
                links.add(0, new CalendarLink(Direction.RIGHT, hash(first + ".." + (split - 1))));
                first = split;
            }
        }
        return CalendarChain.of(publicationTime, leafTime, leaf, links);
    }
}

package io.ledgerstamp.app.audit;

import io.ledgerstamp.app.anchor.rfc3161.RoundsTopic;
import io.ledgerstamp.app.audit.ChainSearch.Sighting;
import io.ledgerstamp.app.config.AnchorSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.config.TopicNames;
import io.ledgerstamp.app.kafka.BatchRecords;
import io.ledgerstamp.app.kafka.OwnValues;
import io.ledgerstamp.app.kafka.RegistryOnDemand;
import io.ledgerstamp.app.kafka.TopicReader;
import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import io.ledgerstamp.evidence.internal.check.BatchClaim;
import io.ledgerstamp.evidence.internal.check.Excerpt;
import io.ledgerstamp.evidence.internal.check.ProgressListener;
import io.ledgerstamp.evidence.internal.check.SourcePartition;
import io.ledgerstamp.evidence.internal.check.Span;
import io.ledgerstamp.evidence.internal.check.TopicSnapshot;
import io.ledgerstamp.evidence.internal.folder.ExportFilter;
import io.ledgerstamp.evidence.internal.folder.ExportSelection;
import io.ledgerstamp.ksi.PublicationsFile;
import io.ledgerstamp.ledger.Hash256;
import io.ledgerstamp.schemas.Batch;
import io.ledgerstamp.schemas.Sealed;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the parts of the batch, sealed and rounds topics that an export needs. */
final class ExportSearch {
    private final Settings settings;
    private final TopicReader reader;
    private final RegistryOnDemand registry;
    private final ChainSearch.Log signed;
    private final ChainSearch.@Nullable Log sealed;
    private final List<Excerpt.Part> parts = new ArrayList<>();
    private final Set<SourcePartition> searched = new HashSet<>();
    private final Set<SourcePartition> cutShort = new HashSet<>();
    private final Map<SourcePartition, BatchClaim> lastBatches = new HashMap<>();

    /** Without a publications file, any batch may have been extended at any time. */
    ExportSearch(
            Settings settings,
            StampedTopics topics,
            TopicSnapshot batches,
            Optional<TopicSnapshot> sealedTopic,
            Optional<PublicationsFile> publications) {
        this.settings = settings;
        this.reader = topics.reader();
        this.registry = topics.registry();
        OwnValues<Batch> signedValues = new OwnValues<>(Batch.class, registry);
        OwnValues<Sealed> sealedValues = new OwnValues<>(Sealed.class, registry);
        this.signed = new ChainSearch.Log(
                batches,
                (place, value) -> signedValues
                        .decode(value, why -> {})
                        .map(batch ->
                                new Sighting(BatchRecords.claimOf(place, batch), batch.getPublicationTime() != null)),
                time -> publications.isEmpty()
                        ? Optional.of(time)
                        : publications
                                .get()
                                .firstPublicationFrom(time.getEpochSecond())
                                .map(publication -> Instant.ofEpochSecond(
                                        publication.publishedData().time())));
        this.sealed = sealedTopic
                .map(topic -> new ChainSearch.Log(
                        topic,
                        (place, value) -> sealedValues
                                .decode(value, why -> {})
                                .map(batch -> new Sighting(BatchRecords.claimOf(place, batch), false)),
                        time -> Optional.empty()))
                .orElse(null);
    }

    /** @param placesOf tells where a transaction was read, or nothing if that is not known */
    ExportSelection.Hint find(ExportFilter filter, Function<Hash256, List<RecordPlace>> placesOf) {
        boolean found = filter.hashes().isEmpty()
                ? filter.hasBounds() && search(chainsOf(filter), filter)
                : filter.hashes().stream()
                        .map(placesOf)
                        .allMatch(places -> !places.isEmpty()
                                && places.stream()
                                        .allMatch(place -> search(
                                                List.of(new SourcePartition(place.topic(), place.partition())),
                                                ExportFilter.of(place))));

        if (found && filter.hashes().isEmpty()) {
            lastBatches.keySet().removeAll(cutShort);
            lastBatches.values().forEach(this::addWhatMayFollow);
        }
        return new ExportSelection.Hint(
                found ? new Excerpt(List.copyOf(parts)) : Excerpt.EVERYTHING, searched, cutShort);
    }

    /** Only a link shows that nothing was missed, so where a chain seems to end, all that was written since is read. */
    private void addWhatMayFollow(BatchClaim last) {

        logs().map(log -> reader.since(log.snapshot(), last.signingTime().minus(ChainSearch.CLOCK_SKEW)))
                .forEach(rest -> rest.partitions()
                        .forEach((partition, span) ->
                                parts.add(Excerpt.Part.of(rest, partition, span.start(), span.end()))));
    }

    private Stream<ChainSearch.Log> logs() {
        return Stream.concat(Stream.of(signed), Stream.ofNullable(sealed));
    }

    private List<SourcePartition> chainsOf(ExportFilter filter) {
        Set<SourcePartition> chains = new HashSet<>();
        String topic = filter.topic();
        if (topic != null) {
            reader.snapshot(topic)
                    .ifPresent(source -> source.partitions().forEach((partition, span) -> {
                        if (span.end() > 0) {
                            chains.add(new SourcePartition(topic, partition));
                        }
                    }));
        } else if (!filter.since().equals(Instant.MIN)) {
            // No list names the topics that were once stamped, so all keys from that time on have to.
            Instant from = filter.widened(margin()).since().minus(ChainSearch.CLOCK_SKEW);
            logs().forEach(log -> reader.forEach(
                    reader.since(log.snapshot(), from),
                    ProgressListener.NONE,
                    (place, record) -> BatchRecords.chainOf(record.key()).ifPresent(chains::add)));
        }
        return chains.stream()
                .filter(chain -> filter.coversPartition(chain.partition()))
                .toList();
    }

    private boolean search(List<SourcePartition> chains, ExportFilter filter) {
        searched.addAll(chains);
        ExportFilter range = filter.widened(margin());

        Map<SourcePartition, Long> lastSequences = new HashMap<>();
        LongSummaryStatistics sealedAt = new LongSummaryStatistics();
        // The sealed topic first: a round may put a batch into a range of times that its late KSI signature lies after.
        boolean found = !chains.isEmpty()
                && (sealed == null
                        || search(sealed, chains, range, Map.of(), claim -> {
                            lastSequences.merge(claim.chain(), claim.sequence(), Math::max);
                            sealedAt.accept(claim.signingTime().toEpochMilli());
                        }))
                && search(signed, chains, range, lastSequences, claim -> {});
        if (found && sealed != null) {
            reader.snapshot(TopicNames.of(settings).rounds()).ifPresent(topic -> {
                try (RoundsTopic rounds = new RoundsTopic(settings, reader, registry)) {
                    Span offsets =
                            lastSequences.isEmpty() ? Span.NONE : rounds.naming(lastSequences, sealedAt.getMin());
                    parts.add(Excerpt.Part.of(topic, RoundsTopic.ROUNDS, offsets.start(), offsets.end()));
                }
            });
        }
        return found;
    }

    private boolean search(
            ChainSearch.Log log,
            List<SourcePartition> chains,
            ExportFilter range,
            Map<SourcePartition, Long> wantedUpTo,
            Consumer<BatchClaim> listener) {
        TopicSnapshot topic = log.snapshot();
        TopicSnapshot source =
                Optional.ofNullable(range.topic()).flatMap(reader::snapshot).orElse(null);
        for (int partition : topic.partitions().keySet()) {
            Predicate<SourcePartition> isHere = chain -> range.coversPartition(chain.partition())
                    && partition
                            == Math.floorMod(
                                    BatchRecords.spread(chain.topic(), chain.partition()),
                                    topic.partitions().size());
            Map<SourcePartition, Long> here = chains.stream()
                    .filter(isHere)
                    .collect(Collectors.toMap(chain -> chain, chain -> wantedUpTo.getOrDefault(chain, -1L)));
            ChainSearch search = new ChainSearch(
                    reader,
                    log,
                    partition,
                    here,
                    range,
                    new OneHistory(source),
                    listener.andThen(claim -> lastBatches.merge(
                            claim.chain(),
                            claim,
                            BinaryOperator.maxBy(Comparator.comparingLong(BatchClaim::sequence)))));
            if (source != null) {
                search.lookAtBeginnings(source.partitions().keySet().stream()
                        .map(number -> new SourcePartition(source.name(), number))
                        .filter(isHere)
                        .collect(Collectors.toSet()));
            }
            Optional<List<Span>> found = search.find();
            if (found.isEmpty()) {
                return false;
            }
            found.get().forEach(span -> parts.add(Excerpt.Part.of(topic, partition, span.start(), span.end())));
            cutShort.addAll(search.cutShort());
        }
        return true;
    }

    /** The time of a batch in a round may be its round's, which its own record does not show. */
    private Duration margin() {
        return sealed == null
                ? Duration.ZERO
                : settings.get(AnchorSettings.INTERVAL).multipliedBy(2).plusSeconds(10);
    }
}

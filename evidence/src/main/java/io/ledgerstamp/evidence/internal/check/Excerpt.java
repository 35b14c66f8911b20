package io.ledgerstamp.evidence.internal.check;

import io.ledgerstamp.evidence.internal.batch.RecordPlace;
import io.ledgerstamp.evidence.internal.batch.TopicId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The parts of our own topics that are to be read. A partition that none of them is in is read whole. */
public record Excerpt(List<Part> parts) {
    public static final Excerpt EVERYTHING = new Excerpt(List.of());

    /** It counts only for the topic of this id, since one that was made anew has other records there. */
    public record Part(String topic, TopicId topicId, int partition, Span offsets) {
        public static Part of(TopicSnapshot topic, int partition, long start, long end) {
            return new Part(topic.name(), topic.id(), partition, new Span(start, end));
        }
    }

    public boolean isEverything() {
        return parts.isEmpty();
    }

    /** What to read of a partition, in order and with no offset twice. */
    public List<Span> spansIn(TopicSnapshot topic, int partition) {
        Span whole = topic.span(partition);
        List<Span> named = parts.stream()
                .filter(part -> part.partition() == partition
                        && part.topic().equals(topic.name())
                        && part.topicId().equals(topic.id()))
                .map(Part::offsets)
                .sorted(Comparator.comparingLong(Span::start))
                .toList();
        List<Span> spans = new ArrayList<>();
        long next = whole.start();
        for (Span span : named.isEmpty() ? List.of(whole) : named) {
            Span rest = new Span(Math.max(next, span.start()), Math.min(whole.end(), span.end()));
            if (rest.length() > 0) {
                spans.add(rest);
                next = rest.end();
            }
        }
        return spans;
    }

    /** These parts, and single records of their topics. */
    Excerpt with(List<RecordPlace> records) {
        List<Part> all = new ArrayList<>(parts);
        for (RecordPlace record : records) {
            parts.stream()
                    .filter(part -> part.topic().equals(record.topic()))
                    .findAny()
                    .ifPresent(part -> all.add(new Part(
                            part.topic(),
                            part.topicId(),
                            record.partition(),
                            new Span(record.offset(), record.offset() + 1))));
        }
        return new Excerpt(all.stream().distinct().toList());
    }
}

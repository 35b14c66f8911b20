package io.ledgerstamp.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Times the commands that ask about a little of a history: at one size of it, and again at ten times that. */
record HistoryRun(TopologyRun run, Path folder) {
    private static final int TAIL_RECORDS = 2_000;
    private static final int TRIES = 3;

    List<Result> measure(List<Case> cases, int records) throws Exception {
        Map<Case, Duration> usual = timeAfter(records, cases);
        Map<Case, Duration> tenfold = timeAfter(10L * records, cases);
        return cases.stream()
                .map(each -> {
                    Duration first = Objects.requireNonNull(usual.get(each));
                    return new Result(each)
                            .with(Result.RECORDS, records)
                            .with("milliseconds", first.toMillis())
                            .withRatio(Result.GROWTH, Objects.requireNonNull(tenfold.get(each)), first);
                })
                .toList();
    }

    private Map<Case, Duration> timeAfter(long records, List<Case> cases) throws Exception {
        String topic = Case.EXPORT_ONE.inputTopic();
        String checkpoint = folder.resolve("checkpoint-" + records).toString();
        try (MeasuredProcess application = run.start()) {
            run.stampUpTo(records, application);
            run.command(Case.AUDIT, "audit", "--topic", topic, "--write-checkpoint", checkpoint);
            run.stampUpTo(records + TAIL_RECORDS, application);
        }
        // About the middle of a partition.
        String offset = Long.toString(records / 12);
        Map<Case, Duration> medians = new EnumMap<>(Case.class);
        for (Case each : cases) {
            List<Duration> times = new ArrayList<>();
            while (times.size() < TRIES) {
                String out = Files.createTempDirectory(folder, "export").toString();
                MeasuredCommand.Cost cost = each == Case.EXPORT_ONE
                        ? run.command(
                                each,
                                "export",
                                "--out",
                                out,
                                "--topic",
                                topic,
                                "--partition",
                                "0",
                                "--from-offset",
                                offset,
                                "--to-offset",
                                offset)
                        : run.command(each, "audit", "--topic", topic, "--checkpoint", checkpoint);
                if (each == Case.EXPORT_ONE && !Files.exists(Path.of(out, topic + "-0-" + offset + ".ksig"))) {
                    throw new IllegalStateException("the export lacks offset " + offset);
                }
                times.add(cost.wall());
            }
            times.sort(null);
            medians.put(each, times.get(TRIES / 2));
        }
        return medians;
    }
}

package io.ledgerstamp.cli;

import io.ledgerstamp.app.config.Parsers;
import io.ledgerstamp.cli.frame.OptionValues;
import io.ledgerstamp.sandbox.gateway.Faults;
import io.ledgerstamp.sandbox.gateway.GatewayOptions;
import java.time.Duration;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The sandbox gateway's limits and switches. */
final class GatewayFlags {
    private static final String ROUND = "--gateway-round";
    private static final String MAX_LEVEL = "--gateway-max-level";
    private static final String MAX_REQUESTS = "--gateway-max-requests";
    private static final String PUBLISH_EVERY = "--gateway-publish-every";
    private static final String DELAY = "--gateway-delay";
    private static final String ERRORS = "--gateway-errors";
    private static final String DROPS = "--gateway-drops";
    private static final String WRONG_ANSWERS = "--gateway-wrong-answers";
    private static final String BAD_MACS = "--gateway-bad-macs";
    private static final String FORGERIES = "--gateway-forgeries";

    @Option(names = ROUND, paramLabel = "TIME", description = "The length of a round. Default: 100ms.")
    @Nullable
    String round;

    @Option(names = MAX_LEVEL, paramLabel = "N", description = "The highest level that it signs. Default: 20.")
    @Nullable
    Integer maxLevel;

    @Option(names = MAX_REQUESTS, paramLabel = "N", description = "Signing requests in a round. Default: 1000.")
    @Nullable
    Integer maxRequests;

    @Option(names = PUBLISH_EVERY, paramLabel = "TIME", description = "Time between publications, or 0s. Default: 5m.")
    @Nullable
    String publishEvery;

    @Option(names = DELAY, paramLabel = "TIME", description = "Hold each answer back this long.")
    @Nullable
    String delay;

    @Option(names = ERRORS, paramLabel = "SHARE", description = "Fail this share of the requests, from 0 to 1.")
    double errors;

    @Option(names = DROPS, paramLabel = "SHARE", description = "Drop the connection on this share.")
    double drops;

    @Option(names = WRONG_ANSWERS, paramLabel = "SHARE", description = "Sign another hash for this share.")
    double wrongAnswers;

    @Option(names = BAD_MACS, paramLabel = "SHARE", description = "Answer this share under a wrong MAC.")
    double badMacs;

    @Option(names = FORGERIES, paramLabel = "SHARE", description = "Give this share a false calendar signature.")
    double forgeries;

    GatewayOptions toOptions() {
        Faults faults = Faults.none();
        faults = apply(faults, DELAY, delay, (it, text) -> it.delay(time(text)));
        faults = apply(faults, ERRORS, errors, Faults::errors);
        faults = apply(faults, DROPS, drops, Faults::drops);
        faults = apply(faults, WRONG_ANSWERS, wrongAnswers, Faults::wrongAnswers);
        faults = apply(faults, BAD_MACS, badMacs, Faults::badMacs);
        faults = apply(faults, FORGERIES, forgeries, Faults::forgeries);

        GatewayOptions options = GatewayOptions.defaults().faults(faults);
        options = apply(options, ROUND, round, (it, text) -> it.round(time(text)));
        options = apply(options, MAX_LEVEL, maxLevel, GatewayOptions::maxLevel);
        options = apply(options, MAX_REQUESTS, maxRequests, GatewayOptions::maxRequests);
        return apply(options, PUBLISH_EVERY, publishEvery, (it, text) -> it.publicationInterval(time(text)));
    }

    private static Duration time(String text) {
        return Parsers.duration("0s", "365d").apply(text);
    }

    private static <T, V> T apply(T target, String flag, @Nullable V value, BiFunction<T, V, T> change) {
        return value == null ? target : OptionValues.reading(flag, () -> change.apply(target, value));
    }
}

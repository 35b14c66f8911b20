package io.ledgerstamp.ksi;

import static io.ledgerstamp.ksi.VerificationCode.GEN_01;
import static io.ledgerstamp.ksi.VerificationCode.GEN_03;
import static io.ledgerstamp.ksi.VerificationCode.GEN_04;
import static io.ledgerstamp.ksi.VerificationCode.INT_01;
import static io.ledgerstamp.ksi.VerificationCode.INT_02;
import static io.ledgerstamp.ksi.VerificationCode.INT_03;
import static io.ledgerstamp.ksi.VerificationCode.INT_04;
import static io.ledgerstamp.ksi.VerificationCode.INT_05;
import static io.ledgerstamp.ksi.VerificationCode.INT_06;
import static io.ledgerstamp.ksi.VerificationCode.INT_07;
import static io.ledgerstamp.ksi.VerificationCode.INT_08;
import static io.ledgerstamp.ksi.VerificationCode.INT_09;
import static io.ledgerstamp.ksi.VerificationCode.INT_10;
import static io.ledgerstamp.ksi.VerificationCode.INT_11;
import static io.ledgerstamp.ksi.VerificationCode.INT_12;
import static io.ledgerstamp.ksi.VerificationCode.INT_13;
import static io.ledgerstamp.ksi.VerificationCode.INT_14;
import static io.ledgerstamp.ksi.VerificationCode.INT_15;
import static io.ledgerstamp.ksi.VerificationCode.INT_17;

import java.util.List;

/**
 * The checks of the internal policy, in the order of Guardtime's C SDK, since the first to fail gives the code.
 * INT-16, an obsolete algorithm in the calendar chain, has no check: no assigned algorithm is obsolete.
 */
final class InternalChecks {
    private final Verification run;
    private final KsiSignature signature;
    private final List<AggregationChain> chains;
    private final AggregationChain lowest;
    private final long time;

    InternalChecks(Verification run, KsiSignature signature) {
        this.run = run;
        this.signature = signature;
        this.chains = signature.aggregationChains();
        this.lowest = signature.lowestChain();
        this.time = signature.aggregationTime();
    }

    /** Runs every check, and gives the output of the top aggregation chain. */
    Imprint check(VerificationContext context) {
        context.documentHash().ifPresent(this::documentMatches);
        if (context.level() > 0) {
            levelIsAllowed(context.level());
        }

        run.step(VerificationStep.AGGREGATION_CHAINS);
        run.require(!signature.documentHash().algorithm().isDeprecatedAt(time), INT_13);
        signature.rfc3161Record().ifPresent(this::legacyRecordLeadsToLowestChain);
        metadataIsUnambiguous();
        chains.forEach(chain -> run.require(!chain.algorithm().isDeprecatedAt(chain.aggregationTime()), INT_15));
        indexesContinue();
        timesAgree();
        Imprint top = chainsJoinUp();
        chains.forEach(this::indexMatchesShape);

        signature.calendarChain().ifPresent(calendar -> calendarHolds(calendar, top));
        return top;
    }

    private void documentMatches(Imprint document) {
        run.step(VerificationStep.DOCUMENT);
        run.requireEqual(signature.documentHash().algorithm(), document.algorithm(), GEN_04);
        run.requireEqual(signature.documentHash(), document, GEN_01);
    }

    private void levelIsAllowed(int level) {
        run.step(VerificationStep.DOCUMENT);
        run.require(signature.rfc3161Record().isEmpty() && level <= lowest.inputLevel(), GEN_03);
    }

    private void legacyRecordLeadsToLowestChain(Rfc3161Record legacy) {
        for (HashAlgorithm algorithm : legacy.innerAlgorithms()) {
            run.require(!algorithm.isDeprecatedAt(legacy.aggregationTime()), INT_14);
        }
        HashAlgorithm outputAlgorithm = lowest.inputHash().algorithm();
        run.require(!outputAlgorithm.isDeprecatedAt(time), INT_17);
        run.requireEqual(lowest.inputHash(), legacy.outputHash(outputAlgorithm), INT_01);
    }

    private void metadataIsUnambiguous() {
        for (Identity identity : signature.identities()) {
            if (identity instanceof Metadata metadata) {
                run.require(metadata.isUnambiguous(), INT_11);
            }
        }
    }

    private void indexesContinue() {
        signature.rfc3161Record().ifPresent(legacy -> run.requireEqual(lowest.index(), legacy.index(), INT_12));
        for (int i = 1; i < chains.size(); i++) {
            List<Long> below = chains.get(i - 1).index();
            run.requireEqual(chains.get(i).index(), below.subList(0, below.size() - 1), INT_12);
        }
    }

    private void timesAgree() {
        signature.rfc3161Record().ifPresent(legacy -> run.requireSameTime(time, legacy.aggregationTime(), INT_02));
        chains.forEach(chain -> run.requireSameTime(time, chain.aggregationTime(), INT_02));
    }

    private Imprint chainsJoinUp() {
        AggregationChain.Output output = new AggregationChain.Output(lowest.inputHash(), 0);
        for (AggregationChain chain : chains) {
            run.requireEqual(chain.inputHash(), output.hash(), INT_01);
            output = chain.aggregate(output.level());
        }
        return output.hash();
    }

    private void indexMatchesShape(AggregationChain chain) {
        run.require(chain.links().size() <= AggregationChain.MAX_SHAPE_LINKS, INT_10);
        run.requireEqual(chain.index().get(chain.index().size() - 1), AggregationChain.shapeOf(chain.links()), INT_10);
    }

    private void calendarHolds(CalendarChain calendar, Imprint top) {
        run.step(VerificationStep.AGGREGATION_WITH_CALENDAR_CHAIN);
        run.requireEqual(calendar.inputHash(), top, INT_03);
        run.requireSameTime(time, calendar.aggregationTime(), INT_04);

        run.step(VerificationStep.CALENDAR_CHAIN);
        run.require(calendar.shapeMatchesTimes(), INT_05);

        signature.calendarAuthRecord().ifPresent(record -> {
            run.step(VerificationStep.CALENDAR_CHAIN_WITH_AUTH_RECORD);
            run.requireEqual(record.publishedData().hash(), calendar.root(), INT_08);
            run.requireSameTime(record.publishedData().time(), calendar.publicationTime(), INT_06);
        });
        signature.publicationRecord().ifPresent(record -> {
            run.step(VerificationStep.CALENDAR_CHAIN_WITH_PUBLICATION);
            run.requireEqual(record.publishedData().hash(), calendar.root(), INT_09);
            run.requireSameTime(record.publishedData().time(), calendar.publicationTime(), INT_07);
        });
    }
}

package io.ledgerstamp.cli.faults;

import java.util.Map;

/** A tally for each output topic that has records about single source records. */
record Tallies(Tally stamps, Tally rejected, Tally transactions, Tally keylets) {
    Tallies() {
        this(new Tally(), new Tally(), new Tally(), new Tally());
    }

    Map<String, Tally> byName() {
        return Map.of("stamps", stamps, "rejected", rejected, "transactions", transactions, "keylets", keylets);
    }
}

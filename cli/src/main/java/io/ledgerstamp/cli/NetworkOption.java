package io.ledgerstamp.cli;

import io.ledgerstamp.app.config.LedgerSettings;
import io.ledgerstamp.cli.frame.CommandFailure;
import io.ledgerstamp.ledger.Network;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The mixin for {@code --network}, which stands for the setting of that name. */
final class NetworkOption {
    @Option(names = "--network", paramLabel = "NETWORK", description = "xrpl (the default) or xahau.")
    private @Nullable String name;

    List<String> asSettings() {
        try {
            return name == null
                    ? List.of()
                    : List.of(LedgerSettings.NETWORK.name() + "="
                            + Network.parse(name).id());
        } catch (IllegalArgumentException e) {
            throw CommandFailure.usage("--network: expected xrpl or xahau, got \"" + name + "\"");
        }
    }
}

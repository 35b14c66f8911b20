package io.ledgerstamp.cli.signature;

import io.ledgerstamp.cli.frame.ExitCode;

/** One exit code for many files. */
final class ExitCodes {
    private ExitCodes() {}

    /** A bad signature outweighs everything else, so that no other trouble can hide it. */
    static ExitCode gravest(boolean anyBad, boolean anyUnreadable, boolean anyInconclusive) {
        if (anyBad) {
            return ExitCode.CHECK_FAILED;
        }
        if (anyUnreadable) {
            return ExitCode.USAGE;
        }
        return anyInconclusive ? ExitCode.INCONCLUSIVE : ExitCode.SUCCESS;
    }
}

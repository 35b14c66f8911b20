package io.ledgerstamp.ledger;

import java.math.BigDecimal;
import java.math.BigInteger;

/** An exact quantity of the native coin or of a token. Metadata can hold negative ones. */
public sealed interface Amount {
    /** In whole XRP or XAH, in the issued currency, or in an MPT's smallest unit. */
    BigDecimal value();

    /** XRP or XAH. A million drops make one. */
    record Native(long drops) implements Amount {
        @Override
        public BigDecimal value() {
            return BigDecimal.valueOf(drops, 6);
        }
    }

    /** A currency held on trust lines: up to 16 significant digits, from 1e-81 to just under 1e96. */
    record Issued(BigDecimal value, Currency currency, AccountId issuer) implements Amount {}

    /** A multi-purpose token, whose MPTokenIssuanceID is given in upper-case hex. */
    record Mpt(BigInteger units, String issuanceId) implements Amount {
        @Override
        public BigDecimal value() {
            return new BigDecimal(units);
        }
    }
}

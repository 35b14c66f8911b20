package io.ledgerstamp.ksi.internal.pdu;

import io.ledgerstamp.ksi.AggregationChain;
import io.ledgerstamp.ksi.Imprint;
import io.ledgerstamp.ksi.internal.Tlv;
import io.ledgerstamp.ksi.internal.TlvFields;
import io.ledgerstamp.ksi.internal.TlvWriter;
import java.util.OptionalLong;

/** The payload of a request. */
public sealed interface Query {
    int REQUEST_ID = 0x01;

    /** The id that the answer repeats. */
    long id();

    byte[] encode();

    /** Asks the aggregator to sign a hash that lies at a level. */
    record Sign(long id, Imprint hash, int level) implements Query {
        private static final int HASH = 0x02;
        private static final int LEVEL = 0x03;

        static Sign read(Tlv element) {
            TlvFields fields = element.fields("a signing request", REQUEST_ID, HASH, LEVEL);
            return new Sign(
                    fields.one(REQUEST_ID).asLong(),
                    fields.one(HASH).asImprint(),
                    fields.optional(LEVEL)
                            .map(level -> level.asInt(AggregationChain.MAX_LEVEL))
                            .orElse(0));
        }

        @Override
        public byte[] encode() {
            TlvWriter fields = new TlvWriter().integer(REQUEST_ID, id).imprint(HASH, hash);
            if (level > 0) {
                fields.integer(LEVEL, level);
            }
            return fields.wrap(Envelope.PAYLOAD);
        }
    }

    /** Asks the extender for the calendar chain between two seconds; without the second one, to the newest. */
    record Extend(long id, long aggregationTime, OptionalLong publicationTime) implements Query {
        private static final int AGGREGATION_TIME = 0x02;
        private static final int PUBLICATION_TIME = 0x03;

        static Extend read(Tlv element) {
            TlvFields fields = element.fields("an extending request", REQUEST_ID, AGGREGATION_TIME, PUBLICATION_TIME);
            return new Extend(
                    fields.one(REQUEST_ID).asLong(),
                    fields.one(AGGREGATION_TIME).asLong(),
                    fields.optionalLong(PUBLICATION_TIME));
        }

        @Override
        public byte[] encode() {
            TlvWriter fields = new TlvWriter().integer(REQUEST_ID, id).integer(AGGREGATION_TIME, aggregationTime);
            publicationTime.ifPresent(time -> fields.integer(PUBLICATION_TIME, time));
            return fields.wrap(Envelope.PAYLOAD);
        }
    }
}

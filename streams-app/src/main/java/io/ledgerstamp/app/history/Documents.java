package io.ledgerstamp.app.history;

import io.ledgerstamp.app.batch.Outcome;
import io.ledgerstamp.app.batch.Sha256;
import io.ledgerstamp.app.config.LedgerSettings;
import io.ledgerstamp.app.config.Settings;
import io.ledgerstamp.app.intake.TransactionDecoder;
import io.ledgerstamp.app.intake.WriterSchemas;
import io.ledgerstamp.ledger.AccountId;
import io.ledgerstamp.ledger.Definitions;
import io.ledgerstamp.ledger.LedgerFormatException;
import io.ledgerstamp.ledger.Transaction;
import io.ledgerstamp.ledger.input.Reading;
import io.ledgerstamp.schemas.SchemaRegistry;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds stamped documents in the values of source records. An outage of the registry is thrown. */
public final class Documents implements AutoCloseable {
    private final Definitions definitions;
    private final WriterSchemas schemas;
    private final TransactionDecoder decoder;

    public Documents(Settings settings, SchemaRegistry registry) {
        definitions = LedgerSettings.definitions(settings);
        schemas = new WriterSchemas(registry);
        decoder = new TransactionDecoder(definitions, schemas::writerOf);
    }

    /** The document that was stamped; null unless the value holds exactly that. A tombstone's has no bytes. */
    public byte @Nullable [] find(byte @Nullable [] value, Outcome.Stamped stamped) {
        byte[] transactionHash = stamped.transactionHash();
        byte[] document;
        if (transactionHash == null) {
            document = value == null ? new byte[0] : value;
        } else {
            document = transaction(value);
            if (document == null || !Arrays.equals(Transaction.hashOf(document).bytes(), transactionHash)) {
                return null;
            }
        }
        return Arrays.equals(Sha256.of(document), stamped.documentHash()) ? document : null;
    }

    /** The binary form of the transaction in a value of the ledger input topic, or null if it has none. */
    public byte @Nullable [] transaction(byte @Nullable [] value) {
        return decoder.decode(value) instanceof Reading.Found found ? found.blob() : null;
    }

    /** Empty if the bytes are no transaction of the configured network. */
    public Optional<AccountId> sender(byte[] transaction) {
        try {
            return Optional.of(Transaction.parse(definitions, transaction).account());
        } catch (LedgerFormatException e) {
            return Optional.empty();
        }
    }

    @Override
    public void close() {
        schemas.close();
    }
}
